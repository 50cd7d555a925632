number: "9990021"
point_code: 21
data: vlr-data
admin: 127.0.0.1:8081
links:
  - { name: core, transport: sctp-udp, connect: "127.0.0.1:2905", point_code: 1 }
  # An HLR relays nothing, so the SMS centre and the gsmSCF of peer.yaml connect here too.
  - { name: peers, transport: sctp-udp, listen: "127.0.0.1:2907", point_code: 100 }
routes:
  - { prefix: "", link: core }
  - { prefix: "9990090", link: peers }
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-1"]
