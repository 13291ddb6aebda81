"""Certificates, and two GnuPG keyrings that know each other: the firm's and the repository's."""

import shutil
import subprocess
import tempfile
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace

import pytest

PASSPHRASE = "correct horse"


def make_certificate(folder, name, key, expires=datetime(2126, 1, 1, tzinfo=UTC)):
    """Writes a key and its self-signed certificate in each form that firms have them."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives import serialization as forms
    from cryptography.hazmat.primitives.serialization import pkcs12

    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    builder = x509.CertificateBuilder(subject, subject, key.public_key(), 1, datetime(2020, 1, 1, tzinfo=UTC), expires)
    certificate = builder.sign(key, hashes.SHA256())
    locked = forms.BestAvailableEncryption(PASSPHRASE.encode())
    contents = {
        "key": key.private_bytes(forms.Encoding.PEM, forms.PrivateFormat.PKCS8, forms.NoEncryption()),
        "locked": key.private_bytes(forms.Encoding.PEM, forms.PrivateFormat.PKCS8, locked),
        "crt": certificate.public_bytes(forms.Encoding.PEM),
        "der": certificate.public_bytes(forms.Encoding.DER),
        "p12": pkcs12.serialize_key_and_certificates(b"signing", key, certificate, None, locked),
    }
    contents["both"] = contents["crt"] + contents["key"]
    for form, content in contents.items():
        (folder / f"{name}.{form}").write_bytes(content)
    return SimpleNamespace(**{form: folder / f"{name}.{form}" for form in contents})


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    from cryptography.hazmat.primitives.asymmetric import ec, rsa

    folder = tmp_path_factory.mktemp("certificates")
    (folder / "passphrase").write_text(PASSPHRASE)
    return SimpleNamespace(
        passphrase=folder / "passphrase",
        rsa=make_certificate(folder, "rsa", rsa.generate_private_key(65537, 2048)),
        p256=make_certificate(folder, "p256", ec.generate_private_key(ec.SECP256R1())),
        p521=make_certificate(folder, "p521", ec.generate_private_key(ec.SECP521R1())),
        expired=make_certificate(
            folder, "old", ec.generate_private_key(ec.SECP256R1()), datetime(2025, 1, 1, tzinfo=UTC)
        ),
    )


@pytest.fixture(scope="session")
def xmlsec1():
    if not shutil.which("xmlsec1"):
        pytest.skip("xmlsec1 is not installed")
    return lambda *arguments: subprocess.run(["xmlsec1", *map(str, arguments)], capture_output=True, check=False)


class Keyring:
    def __init__(self, home):
        self.home = home
        home.mkdir(mode=0o700)
        # No caching, so that a wrong passphrase is noticed; and no time spent on hardening it.
        (home / "gpg-agent.conf").write_text("s2k-count 65536\ndefault-cache-ttl 0\n")

    def gpg(self, *arguments, data=None, check=True, passphrase=""):
        options = ["--homedir", self.home, "--batch", "--pinentry-mode", "loopback", "--passphrase", passphrase]
        command = ["gpg", *options, "--trust-model", "always", *arguments]
        return subprocess.run(command, input=data, capture_output=True, check=check)

    def make_key(self, user, expires="never", passphrase=""):
        made = self.gpg(
            "--status-fd", "1", "--quick-gen-key", user, "future-default", "default", expires, passphrase=passphrase
        )
        return made.stdout.decode().partition("KEY_CREATED")[2].split()[1]


@pytest.fixture(scope="session")
def keyrings():
    """`firm` and `repository`, each with its `key`. The repository's keyring also holds a `stranger`."""
    if not shutil.which("gpg"):
        pytest.skip("GnuPG is not installed")
    with tempfile.TemporaryDirectory(prefix="gpg") as folder:  # the agent's socket needs a short path
        firm, repository = Keyring(Path(folder, "firm")), Keyring(Path(folder, "repository"))
        try:
            firm.key = firm.make_key("Firm <reports@firm.example>", passphrase=PASSPHRASE)
            repository.key = repository.make_key("Repository <replies@tr.example>", "20990101T120000")
            repository.stranger = repository.make_key("Stranger <stranger@tr.example>")
            firm.gpg("--import", data=repository.gpg("--export").stdout)
            repository.gpg("--import", data=firm.gpg("--export", firm.key).stdout)
            yield SimpleNamespace(firm=firm, repository=repository)
        finally:
            for keyring in (firm, repository):
                subprocess.run(["gpgconf", "--homedir", keyring.home, "--kill", "gpg-agent"], check=False)
