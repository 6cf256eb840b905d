names:
  - Niagara Mohawk Power Corporation
timezone: America/New_York
code_prefixes:
  Service Classification: SC
headers:
  - "Status: <{status}|Effective>"
  # The commission's stamp allows for suspensions, so it goes before the date that was asked for.
  - "Effective Date: {effective}"
  - "Initial Effective Date: {effective}"
  - "PSC No: {number} [-] Electricity"
  - "d/b/a National Grid"
  - "Stamps: [Issued in Compliance with] [the] [Order] [in] [Case [No.] {dockets}] {any}"
footers:
  - "Cancelled by {number} Rev. Leaf No. {label} Effective {cancelled}"
  - "Cancelled by supplement No. {number} effective {cancelled}"
  - "Cancelled by {any}"
  - "Suspended to {any}"
