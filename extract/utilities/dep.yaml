names:
  - Duke Energy Progress
  - Progress Energy Carolinas
  - Carolina Power & Light Company
  - Carolina Power and Light Company
jurisdiction: [North Carolina, NCUC]
docket_prefix: E-2
timezone: America/New_York
versions:
  in_code: true
  # The count began again when schedules became leaves in October 2023.
  revision_prefix: r
headers:
  - "(North Carolina Only)"
  - "d/b/a Progress Energy Carolinas, Inc."
  - "<G|L|R|RR>-{number}"
  - "<North Carolina|NC> [{status}] {revision} [Revised] [{status}] Leaf [No.] {leaf}"
  - "Superseding <North Carolina|NC> [{supersedes}] [Revised] Leaf [No.] {label}"
footers:
  - "[Rider] {code} Sheet {page} of {pages}"
