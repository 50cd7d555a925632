# A VLR that osmo-msc takes for its HLR. It speaks Super-Charged MAP to the real one.
number: "9990021"
point_code: 21
admin: 127.0.0.1:8081
gsup: 127.0.0.1:4223
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-1"]
links: [{ name: hlr, transport: tcp, connect: "127.0.0.1:2921", point_code: 1 }]
routes: [{ prefix: "", link: hlr }]
