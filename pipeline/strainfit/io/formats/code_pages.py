"""Guessing the code page of a text that is not Unicode."""

import re

# Almost any bytes are valid in the Chinese and Korean code pages of Windows, so their older subsets identify them.
_OTHER_SCRIPTS = {"gb2312": "gbk", "euc_kr": "cp949", "cp932": "cp932", "big5": "cp950", "cp1253": "cp1253"}
# Most letters of a text are lower case, and those of Cyrillic are the bytes from 0xE0 in its code page.
_MIN_CYRILLIC_FRACTION = 0.65
# A name of a few characters is too short for the statistics of a language. It is recognised by the characters that
# the names of materials and the headings of tests are made of. Bytes in a wrong code page seldom give these.
_USUAL_CHARACTERS = {
    "gb2312": "钢铁铝钛车轮齿叶片涡盘容器用镍铜镁锌铬钼锰钨钴硅碳合金高低温中强度不锈耐热球墨灰铸锻轧焊接缝母材料板"
    "管棒轴承弹簧模具结构工调质淬火退回时效单晶粉末奥氏体马双相纯基试样件验编号组批应力变幅值最大小峰谷平均"
    "循环次数周寿命疲劳载荷位移间断裂塑性总范围量室直径面积备注向横纵",
    "cp932": "鋼鉄銅炭素合金高低温張力耐熱球状黒鉛鋳鍛造圧延溶接母材料板管棒軸受工具構用機械焼入戻時効純基試験片番号"
    "応歪振幅最大小平均繰返数回寿命疲労荷重変位間破断塑性全範囲弾率室直径面積備考しりれひずみばねの"
    "アルミニウムチタンステレッケマグネシサイクピー",
    "big5": "鋼鐵鋁鈦鎳銅鎂鉻鉬碳合金高低溫中強度不鏽銹耐熱球墨鑄鍛軋焊銲接母材料板管棒軸承彈簧模具結構工純基"
    "試樣片件驗編號應力變振幅最大小平均循環次數壽命疲勞荷重位移時間斷裂",
    "euc_kr": "강철합금고온저탄소내열주단조압연용접모재료판관봉알루미늄티타니켈구리스테인레시편험번호"
    "응력변형률진폭최대평균수명피로하중위간파사이클반복",
}
# At least this fraction of the letters must be usual ones.
_MIN_USUAL_FRACTION = 0.5
_MAX_LINES = 200


def east_asian_code_page(head: bytes) -> str | None:
    """The code page in which the text consists of the usual characters of materials and tests, if there is one."""
    text = _non_ascii_lines(head)
    # Windows-1252 leaves five bytes undefined, which Japanese text often has.
    if not re.search(rb"[\x80-\xff]{2}|[\x81\x8d\x8f\x90\x9d]", text):
        return None
    fractions = {name: _usual_fraction(text, name) for name in _USUAL_CHARACTERS}
    best = max(fractions, key=fractions.__getitem__)
    return _OTHER_SCRIPTS[best] if fractions[best] >= _MIN_USUAL_FRACTION else None


def guess_code_page(head: bytes) -> str:
    """Western text has single accented letters, while other scripts have whole words of non-ASCII bytes."""
    letters = b"".join(re.findall(rb"[\x80-\xff]{4,}", head))
    if not letters:
        return "cp1252"
    is_mostly_lower_case = sum(letter >= 0xE0 for letter in letters) > _MIN_CYRILLIC_FRACTION * len(letters)
    if is_mostly_lower_case and min(letters.translate(None, b"\xa8\xb8")) >= 0xC0:
        return "cp1251"
    from charset_normalizer import from_bytes  # slow to import

    match = from_bytes(_non_ascii_lines(head), cp_isolation=list(_OTHER_SCRIPTS)).best()
    return _OTHER_SCRIPTS.get(match.encoding, "cp1252") if match else "cp1252"


def _non_ascii_lines(head: bytes) -> bytes:
    return b"\n".join([line for line in head.splitlines() if not line.isascii()][:_MAX_LINES])


def _usual_fraction(text: bytes, name: str) -> float:
    try:
        letters = [sign for sign in text.decode(_OTHER_SCRIPTS[name]) if sign.isalpha() and not sign.isascii()]
    except UnicodeDecodeError:
        return 0.0
    return sum(letter in _USUAL_CHARACTERS[name] for letter in letters) / max(len(letters), 1)
