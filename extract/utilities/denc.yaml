names:
  - Virginia Electric and Power Company
  - Dominion Energy North Carolina
  - Dominion North Carolina Power
jurisdiction:
  - Electric-North Carolina
  - Dominion Energy North Carolina
  - Dominion North Carolina Power
docket_prefix: E-22
timezone: America/New_York
footers:
  - "Electric-North Carolina"
  - "Superseding Filing {any}"
  - "This Filing Effective [For {basis}] [On and After] {effective} [Through [and Including] {ends}]"
  - "This Filing {any}"
