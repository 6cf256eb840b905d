names:
  - Duke Energy Carolinas
  - Duke Power Company
  - Duke Power
jurisdiction: [North Carolina, NCUC]
docket_prefix: E-7
timezone: America/New_York
headers:
  - "Duke Energy Carolinas, LLC NCUC Docket No. {docket}"
  - "Electricity No. {number}"
  - "(North Carolina Only)"
  - "Service Regulations (NC)"
  - "<North Carolina|NC> [{status}] {revision} [Revised] [{status}] Leaf [No.] {leaf}"
  - "Superseding <North Carolina|NC> [{supersedes}] [Revised] Leaf [No.] {label}"
