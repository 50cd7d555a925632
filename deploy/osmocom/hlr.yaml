# An HLR that serves GSUP on osmo-hlr's port, and MAP to the other nodes of this folder.
number: "9990001"
point_code: 1
data: hlr-data
admin: 127.0.0.1:8080
gsup: 127.0.0.1:4222
capture: hlr.pcap
links:
  - { name: vlr-a, transport: tcp, listen: "127.0.0.1:2921", point_code: 21 }
  - { name: vlr-b, transport: tcp, listen: "127.0.0.1:2922", point_code: 22 }
  - { name: sgsn, transport: tcp, listen: "127.0.0.1:2931", point_code: 31 }
routes:
  - { prefix: "9990021", link: vlr-a }
  - { prefix: "9990022", link: vlr-b }
  - { prefix: "9990031", link: sgsn }
