# syntax=localhost/tinsmith
name: tinsmith-echo
version: 1.0.0
description: Server that echoes, and a client that times it
license: MIT
packager: The Tinsmith authors <tinsmith@example.org>
noarch: true

sources:
  src: { context: {}, path: src }

artifacts:
  binaries: { src/tinsmith-echo }

dependencies:
  runtime: [perl-base]
  test: [iproute2]

# These share one boot, so each finds the link as the one before left it.
tests:
  - name: answers over a link
    boot: true
    steps:
      - command: ip netns add far
      - command: ip link add near type veth peer name far netns far
      - command: sh -ec 'ip address add 10.0.0.1/24 dev near; ip link set near up'
      - command: sh -ec 'ip -n far address add 10.0.0.2/24 dev far; ip -n far link set far up'
      - command: systemd-run --property=NetworkNamespacePath=/run/netns/far tinsmith-echo serve
      - command: timeout 60 sh -c 'until tinsmith-echo ask 10.0.0.2 | grep quick; do sleep 1; done'
  - name: bears a delay
    boot: true
    steps:
      - command: tc qdisc add dev near root netem delay 2s
      - { command: tinsmith-echo ask 10.0.0.2, stdout: { equals: "slow\n" } }
  - name: gives up on a cut link
    boot: true
    steps:
      - command: tc qdisc replace dev near root netem loss 100%
      - { command: tinsmith-echo ask 10.0.0.2, stdout: { equals: "down\n" } }
