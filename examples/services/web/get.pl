use strict;
use IO::Socket::INET;

my $web = IO::Socket::INET->new('localhost:7480') or die "web does not answer\n";
print $web "GET $ARGV[0] HTTP/1.0\r\n\r\n";
print <$web>;
