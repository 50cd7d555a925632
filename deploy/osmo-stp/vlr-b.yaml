# A VLR behind osmo-stp, as a dynamic ASP. Its fixed routing context lets it take over from its own earlier run.
number: "9990022"
point_code: "0.0.3"
admin: 127.0.0.1:8082
capture: vlr-b.pcap
home_networks: [{ imsi: "00101", title: "99901" }]
areas: ["001-01-2"]
neighbours: [{ areas: ["001-01-1"], number: "9990021" }]
links:
  - { name: stp, connect: "127.0.0.1:2905", register: true, routing_context: 3 }
routes:
  - { prefix: "", link: stp, point_code: "0.0.1" }
  - { prefix: "9990021", link: stp, point_code: "0.0.2" }
