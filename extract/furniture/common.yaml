# Headers, footers and stamps in the forms that many utilities and commissions share.
# A utility's own forms are tried first.

# The sheet's number and revision.
- "[{status}] [Substitute] {revision} [Revised|Revision of [Original]] [{status}] <Leaf|Sheet|Page> [No.|Number|#] {leaf}"
- "{revision} [Revised] No. {leaf}"
- "[Revised] Sheet <No.|Number|#>: {leaf}"
- "Leaf <No.|Number|#>: {leaf}"
- "Leaf: {leaf}"
- "Sheet {leaf}"
- "Revision [No.|Number|#]: {revision}"

# What it replaces.
- "<Superseding|Supersedes|Canceling|Cancelling|Cancels|Replacing|Replaces> [and Supersedes]: [the] {supersedes} [Revised|Revision of [Original]] <Leaf|Sheet|Page|No.> [No.|Number|#] {label}"
- "<Superseding|Supersedes|Canceling|Cancelling|Cancels> [and Supersedes]: [Revised] <Leaf|Sheet|Page> [No.|Number|#] {label}"
- "<Superseding|Supersedes> Revision [No.]: [{supersedes}]"
- "<Superseding|Supersedes>: [Rate] [Schedule[s]|Rider[s]] {supersedes_code} [Effective {date}]"
- "{superseding} [and Supersedes]:"
- "<Superseding|Supersedes|Canceling|Cancelling|Cancels> {any}"

# When it is in force.
- "Effective [Date]: <for|with|on> [all] [electric] {basis} [rendered|provided|taken] [on <and|or> after|from|beginning] {effective} [<through|to> [and including] {ends}]"
- "[Date] Effective [Date]: [on <and|or> after|on] {effective} [<through|to> [and including] {ends}]"
- "[Date] Effective [Date]: <for|with|on> [all] [electric] {basis} [rendered|provided|taken] [on <and|or> after]"
- "[Effective] <With|For> {basis} [Rendered] for the Billing Month of {any}"
- "Date Effective: {any}"
- "Effective Date: {any}"
- "[For {basis}] On <and|or> After {effective} [through [and including] {ends}]"
- "<Issued|Filed|Received|Approved|Accepted|Issue Date|Filing Date|Date Filed|Date Issued|Date of Issue> [on]: {date}"
- "Issued {any}"
- "Filed <pursuant|under|in compliance|with|by> {any}"
- "Date of Issue: {any}"
- "/s/ {any}"

# By whose order.
- "[NCUC|PSC|PUC] <Docket|Case|Cause> [No.|Nos.|Number]: {dockets}[,] [Order[s] dated {ordered}]"
- "Order[s] dated {ordered}"
- "Order No. {docket}"
- "Supplement No. {number} [to]"
- "Advice [Letter] [No.] {docket}"
- "Transmittal Letter {any}"
- "[Tariff] [Electric] {initials} [Electric|Electricity|Schedule] No. {label} [-] [Electric|Electricity][,]"

# Paging, and the filing's own banners.
- "[Page|Sheet] {page} of {pages} [{stray}]"
- "Page {page}"
- "Page {label}"
- "({continued} [<on|from|to> [the] [next|previous] [Sheet|Page|Leaf] [No.] [{label}]])"
- "{continued} [<on|from|to> [the] [next|previous] [Sheet|Page|Leaf] [No.] [{label}]]"
- "[Application] <Exhibit|Attachment|Appendix> [No.] {exhibit} [Page {number} [of {number}]]"
- "Official Copy"
- "Clerk's Office"
- "{clerk_date}"
