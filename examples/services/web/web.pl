use strict;
use IO::Socket::INET;

$| = 1;
$SIG{TERM} = sub { exit };
my $listener = IO::Socket::INET->new(LocalAddr => $ENV{ADDRESS}, LocalPort => 7480, Listen => 16, ReuseAddr => 1) or die "$@\n";
print "listening\n";
while (my $client = $listener->accept) {
  my ($path) = <$client> =~ /^GET (\S+)/;
  while (<$client>) { last if /^\s*$/ }
  my $body = "ready\n";
  if ($path ne '/ready') {
    my $db = IO::Socket::INET->new("$ENV{DB}:7411") or die "$ENV{DB} does not answer\n";
    print $db "next\n";
    $body = 'You are visitor ' . <$db>;
  }
  print $client "HTTP/1.0 200 OK\r\n\r\n$body";
  close $client;
}
