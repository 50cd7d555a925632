# An SGSN that osmo-sgsn takes for its HLR. It speaks Super-Charged MAP to the real one.
number: "9990031"
point_code: 31
admin: 127.0.0.1:8083
gsup: 127.0.0.1:4224
gtp: 127.0.0.11:2123 # not osmo-sgsn's own address
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-1-1"]
links: [{ name: hlr, transport: tcp, connect: "127.0.0.1:2931", point_code: 1 }]
routes: [{ prefix: "", link: hlr }]
