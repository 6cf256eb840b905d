names:
  - Virginia Electric and Power Company
  - Dominion Energy Virginia
  - Dominion Virginia Power
jurisdiction:
  - Electric-Virginia
  - Dominion Energy Virginia
  - Dominion Virginia Power
timezone: America/New_York
footers:
  - "Electric-Virginia"
  - "Superseding Filing {any}"
  - "This Filing Effective [For {basis}] [On and After] {effective} [Through [and Including] {ends}]"
  - "This Filing {any}"
