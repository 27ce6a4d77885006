"""A visitor to a real server on loopback, who keeps their cookies when they move to another."""

import http.client
import io
import secrets
import time
from dataclasses import dataclass
from http.cookies import SimpleCookie

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.support.installations import PASSWORD

NO_ANSWER = (OSError, http.client.HTTPException)
_PATIENCE_SECONDS = 300


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def text(self):
        return self.content.decode()


class Visitor:
    def __init__(self, port, tls=None, headers=None):
        self.port, self.tls, self.headers, self.cookies, self.csrf_token = port, tls, headers or {}, {}, None

    def get(self, path):
        return self._send("GET", path, None, {})

    def get_when_ready(self, path):
        """As a browser does, it asks again when the server says so."""
        while seconds := (answer := self.get(path)).headers["Refresh"]:
            time.sleep(int(seconds))
        return answer

    def submit(self, path, fields, files=None):
        """`files` are (name, content) by field. Give `_request` among the fields to send one form twice."""
        if not self.csrf_token:
            self.csrf_token = self.get("/login").text.split('name="csrf_token" value="')[1].split('"')[0]
        chosen = {field: FileStorage(io.BytesIO(content), name) for field, (name, content) in (files or {}).items()}
        tokens = {"csrf_token": self.csrf_token, "_request": secrets.token_hex(8)}
        boundary, body = encode_multipart(tokens | fields | chosen)
        return self._send("POST", path, body, {"Content-Type": f'multipart/form-data; boundary="{boundary}"'})

    def sign_in(self, username, password=PASSWORD):
        return self.submit("/login", {"username": username, "password": password})

    def _send(self, method, path, body, headers):
        if self.tls:
            connection = http.client.HTTPSConnection(
                "127.0.0.1", self.port, timeout=_PATIENCE_SECONDS, context=self.tls
            )
        else:
            connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=_PATIENCE_SECONDS)
        cookie = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        try:
            connection.request(method, path, body, headers | self.headers | {"Cookie": cookie})
            response = connection.getresponse()
            answer = Answer(response.status, response.headers, response.read())
        finally:
            connection.close()
        for line in answer.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: morsel.value for name, morsel in SimpleCookie(line).items()}
        return answer
