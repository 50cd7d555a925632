# An HLR for the nodes of the other files in this folder.
number: "9990001"
point_code: 1
data: hlr-data
admin: 127.0.0.1:8080
links:
  # Several nodes can share a listening link. sctp-udp needs no privilege; most other vendors' nodes want sctp.
  - { name: core, transport: sctp-udp, listen: "127.0.0.1:2905" }
routes:
  - { prefix: "9990021", link: core, point_code: 21 }
  - { prefix: "9990031", link: core, point_code: 31 }
  - { prefix: "9990039", link: core, point_code: 39 }
  - { prefix: "9990090", link: core, point_code: 100 }
  - { prefix: "999005", link: core, point_code: 50 }
