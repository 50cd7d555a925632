# A VLR with simulated mobiles, to which a mobile can move from osmo-msc.
number: "9990022"
point_code: 22
admin: 127.0.0.1:8082
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-2"]
links: [{ name: hlr, transport: tcp, connect: "127.0.0.1:2922", point_code: 1 }]
routes: [{ prefix: "", link: hlr }]
