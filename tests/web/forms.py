import re

PASSWORD = "correct horse"


def submit(client, path, headers=None, **fields):
    """Sends the form of that page, as a browser would."""
    token = re.search(r'name="form_token" value="(.+?)"', client.get(path).text)[1]
    return client.post(path, data={"form_token": token, **fields}, headers=headers)


def sign_in(client, name, password=PASSWORD, path="/sign-in", **options):
    return submit(client, path, name=name, password=password, **options)
