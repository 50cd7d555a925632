number: "9990031"
point_code: 31
data: sgsn-data
admin: 127.0.0.1:8082
gtp: 127.0.0.31:2123
links:
  - { name: core, transport: sctp-udp, connect: "127.0.0.1:2905", point_code: 1 }
routes:
  - { prefix: "", link: core }
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-1-1"]
ggsns: [{ apn: internet, gtp: "127.0.0.39:2123" }]
