# To put the VLR of vlr.yaml behind this GLR, connect its link to port 2906 and point code 50.
number: "9990050"
im_msc_number: "9990051"
point_code: 50
data: glr-data
admin: 127.0.0.1:8083
links:
  - { name: home, transport: sctp-udp, connect: "127.0.0.1:2905", point_code: 1 }
  - { name: visited, transport: sctp-udp, listen: "127.0.0.1:2906" }
routes:
  - { prefix: "", link: home }
  - { prefix: "9990021", link: visited, point_code: 21 }
  - { prefix: "9990031", link: visited, point_code: 31 }
home_networks: [{ imsi: "00101", title: "99901" }]
