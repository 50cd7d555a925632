# An HLR behind osmo-stp, as a static ASP.
number: "9990001"
point_code: "0.0.1"
data: hlr-data
admin: 127.0.0.1:8080
capture: hlr.pcap
links:
  - { name: stp, connect: "127.0.0.1:2905", local: "127.0.0.1:2906" }
routes: # osmo-stp routes by point code alone, so each title is translated here
  - { prefix: "9990021", link: stp, point_code: "0.0.2" }
  - { prefix: "9990022", link: stp, point_code: "0.0.3" }
