# For scmap call, sms and watch, beside the nodes of hlr.yaml and vlr.yaml.
number: "9990090" # the GMSC's, the centre's and the gsmSCF's address
point_code: 100
links:
  - { name: hlr, transport: sctp-udp, connect: "127.0.0.1:2905", point_code: 1 }
  - { name: vlr, transport: sctp-udp, connect: "127.0.0.1:2907", point_code: 21 }
routes:
  - { prefix: "", link: hlr } # the HLR is called by the MSISDN
  - { prefix: "9990021", link: vlr } # texts go straight to the MSC
