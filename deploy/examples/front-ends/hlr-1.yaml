# One of two processes that serve the HLR 9990001 from one database.
number: "9990001"
point_code: 1
data: postgresql://scmap:change-me@127.0.0.1/scmap
admin: 127.0.0.1:8080
links:
  - { name: core, transport: sctp-udp, listen: "127.0.0.1:2905" }
routes:
  - { prefix: "9990021", link: core, point_code: 21 }
