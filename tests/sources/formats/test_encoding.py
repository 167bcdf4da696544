"""A Windows code page is told from the file's words."""

import pytest


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Société Générale", "cp1252"), ("Газпром нефть, Сбербанк России", "cp1251"), ("Spółka Łódź", "cp1250")],
)
def test_code_pages(read, text, encoding):
    assert read("obligors.csv", f'obligor_id,name\na,"{text}"\n'.encode(encoding))["name"][0] == text
