# For scmap ggsn, beside the nodes of hlr.yaml and sgsn.yaml.
number: "9990039"
point_code: 39
gtp: 127.0.0.39:2123
# Only for delivering packets:
links:
  - { name: core, transport: sctp-udp, connect: "127.0.0.1:2905", point_code: 1 }
routes:
  - { prefix: "", link: core }
home_networks: [{ imsi: "00101", title: "99901" }]
