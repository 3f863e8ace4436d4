"""An SMTP server on loopback: smtp.py PORT FOLDER [CERTIFICATE KEY]

Each mail that it accepts is saved as FOLDER/N.eml. While FOLDER/answer exists, its text is the answer
to every mail, which is then not saved. With a certificate it demands STARTTLS and a password.
"""

import ssl
import sys
from pathlib import Path

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

port, folder, certificate = int(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:]


class Handler:
    async def handle_DATA(self, server, session, envelope):
        if (folder / "answer").exists():
            return (folder / "answer").read_text()
        (folder / f"{len(list(folder.glob('*.eml')))}.eml").write_bytes(envelope.content)
        return "250 OK"


secure = {}
if certificate:
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(*certificate)
    secure = {
        "tls_context": context,
        "require_starttls": True,
        "auth_required": True,
        "authenticator": lambda *given: AuthResult(success=given[-1].password == b"p@ss", handled=False),
    }
Controller(Handler(), hostname="127.0.0.1", port=port, server_hostname="localhost", **secure).start()
print("ready", flush=True)
sys.stdin.read()
