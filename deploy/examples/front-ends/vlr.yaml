# A VLR that shares its dialogues between the two front ends, and goes on with one if the other stops.
number: "9990021"
point_code: 21
admin: 127.0.0.1:8081
links:
  - { name: hlr-1, transport: sctp-udp, connect: "127.0.0.1:2905", point_code: 1 }
  - { name: hlr-2, transport: sctp-udp, connect: "127.0.0.1:2906", point_code: 2 }
routes:
  - { prefix: "", links: [hlr-1, hlr-2], mode: load-share }
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-1"]
