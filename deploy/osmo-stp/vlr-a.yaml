# A VLR behind osmo-stp, as a static ASP that names its routing context.
number: "9990021"
point_code: "0.0.2"
admin: 127.0.0.1:8081
capture: vlr-a.pcap
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-1"]
neighbours: [{ areas: ["001-01-2"], number: "9990022" }]
links:
  - { name: stp, connect: "127.0.0.1:2905", local: "127.0.0.1:2907", routing_context: 2 }
routes:
  - { prefix: "", link: stp, point_code: "0.0.1" }
  - { prefix: "9990022", link: stp, point_code: "0.0.3" }
