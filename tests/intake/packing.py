"""Builds zip archives and e-mails in memory."""

import io
import zipfile
from email.message import EmailMessage

from tariffbook.intake.sources.arrival import Arrival, Refusal
from tariffbook.intake.sources.limits import Limits
from tariffbook.intake.sources.unpack import unpack


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return buffer.getvalue()


def message(attachments):
    mail = EmailMessage()
    mail["From"], mail["To"] = "clerk@example.com", "parties@example.com"
    mail["Subject"] = "Docket E-2"
    mail.set_content("The filing is attached.")
    for name, data in attachments.items():
        mail.add_attachment(data, maintype="application", subtype="pdf", filename=name)
    if attachments:
        mail.set_boundary("parts")
    return mail


def opened(data, name="docket", **limits):
    return list(unpack(io.BytesIO(data), name, name, Limits(**limits)))


def documents(items):
    return {item.name: item.data for item in items if isinstance(item, Arrival)}


def reasons(items):
    return [item.reason for item in items if isinstance(item, Refusal)]
