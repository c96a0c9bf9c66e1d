#include <stdio.h>

int main(void) {
#ifdef __GLIBC__
  puts("glibc");
#else
  puts("musl");
#endif
  return 0;
}
