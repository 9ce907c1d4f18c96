"""Phrases of French, Spanish, Italian, Chinese and Japanese headings, put into English before any rule is applied.

Single words for the channels of Latin-script languages are in `vocabulary.SPELLINGS` instead.
"""

import re
import unicodedata
from functools import lru_cache

# Chinese (simplified and traditional) and Japanese have no spaces, so the longest entry that matches is used.
# An entry whose English is empty adds nothing to the meaning.
_CHINESE_AND_JAPANESE = {
    "stress": "应力 應力 応力",
    "strain": "应变 應變 ひずみ 歪み 歪 ヒズミ",
    "deformation": "变形 變形 変形",
    "elongation": "伸长 伸長 伸び 延伸 伸长率 伸び率",
    "extensometer": "引伸计 引伸計 伸び計",
    "force": "力 载荷 載荷 荷载 负荷 負荷 荷重 试验力 試驗力 試験力",
    "displacement": "位移 位置 行程 横梁 変位 ストローク",
    "time": "时间 時間 経過時間",
    "cycle": "循环 循環 周期 サイクル",
    "cycles": "循环次数 循環次數 循环数 循環數 循环周次 循環週次 循环周数 周次 週次 周期数 次数 次數 圈数 "
    "サイクル数 回数 繰返し数 繰り返し数 繰返数 繰返し回数 繰り返し回数 繰返回数",
    "reversals": "反向次数 反向数 反向次數 反復數 反复次数 反转次数 反転数 反転回数 半循环数 半循环次数",
    "life": "寿命 壽命",
    "half life": "半寿命 半壽命 寿命中期 1/2寿命",
    "stable": "稳定 穩定 稳态 安定 饱和 飽和",
    "max": "最大 最高 上限 極大",
    "peak": "峰值 峰 ピーク",
    "min": "最小 最低 下限 極小 谷值 谷 ボトム バレー",
    "mean": "平均 均值",
    "amplitude": "幅 幅值 振幅 半幅 片振幅",
    # In Japanese, 幅 alone is the range.
    "stress range": "応力幅",
    "strain range": "ひずみ幅 歪み幅 歪幅",
    "range": "范围 範圍 範囲 变程 全振幅 両振幅 峰峰值",
    "total": "总 總 全",
    "axial": "轴向 軸向 軸方向 軸 纵向",
    "measured": "实测 實測 実測 测量 測定",
    "mechanical": "机械 機械 機械的",
    "true": "真 真实 真實",
    "engineering": "工程 公称 名义",
    "cyclic": "繰返し 繰り返し",
    "tensile": "拉 拉伸 引張 引張り",
    "compressive": "压 压缩 壓縮 圧縮",
    "plastic": "塑性",
    "inelastic": "非弹性 非彈性 非弾性",
    "elastic": "弹性 彈性 弾性",
    "thermal": "热 熱",
    "creep": "蠕变 クリープ",
    "residual": "残余 殘餘 残留",
    "intensity": "强度因子 強度因子 拡大係数",
    "shear": "剪 切 剪切 扭转 せん断 ねじり",
    "transverse": "横向 橫向 横 环向 周向 周方向",
    "diametral": "径向 徑向 径方向",
    "rate": "率 速率 速度",
    "ratio": "比",
    "modulus": "模量 模數 弹性模量 彈性模量 杨氏模量 ヤング率 弾性率 弾性係数 縦弾性係数",
    "command": "指令 命令 设定 設定 给定 目标 目標",
    "error": "误差 誤差 偏差",
    "stiffness": "刚度 剛性",
    "energy": "能 能量 エネルギー",
    "frequency": "频率 頻率 周波数",
    "yield": "屈服 降伏 耐力",
    "initial": "初始 初期",
    "predicted": "预测 預測 予測 计算 計算 推定",
    "log": "对数 対数",
    "failure": "断裂 斷裂 失效 破坏 破壞 破断 破損 破壊",
    "initiation": "裂纹萌生 萌生 き裂発生 亀裂発生",
    "runout": "未断 未斷 未断裂 未失效 未破坏 越出 溢出 未破断 非破断 打切り 打ち切り ランアウト",
    "result": "结果 結果 状态 狀態 判定",
    "remark": "备注 備註 備考",
    "specimen": "试样 試樣 试件 試件 試片 样品 試験片 試料",
    "no": "编号 編號 序号 号 番号",
    "temperature": "温度 溫度",
    "material": "材料 材質",
    "diameter": "直径 直徑",
    "area": "面积 截面积 横截面积 断面積",
    "width": "宽度 板幅",
    "thickness": "厚度 板厚 厚さ",
    "gauge length": "标距 標距 標点距離 標点間距離",
    "": "值 値 的 の 时 時 疲劳 疲勞 疲労 试验 試驗 試験 是否 有無 までの 名称 名 至 控制 制御",
}
_ENGLISH = {word: english for english, entries in _CHINESE_AND_JAPANESE.items() for word in entries.split()}
_ENTRY = "|".join(sorted(_ENGLISH, key=len, reverse=True))
_SIGN = r"[\u3040-\u30ff\u3400-\u9fff]"

_OF = r"(?: d[eiu]l?| della)?(?: la)? "
_DEFORMATION = r"d[ée]forma(?:tion|ci[óo]n|zione)"
# French, Spanish and Italian, as patterns that are applied in this order.
_PHRASES = {
    # Without its accent, the Spanish word for stress is the English "tension".
    r"tensión|tension(?= m[áa]xima| m[íi]nima| media| alterna)|(?:(?<=amplitud de )|(?<=rango de ))tension": "esfuerzo",
    r"cr[êe]te [àa] cr[êe]te|pico a pico|picco[ -](?:a )?picco|(?:peak|max)[ _-]to[ _-](?:trough|valley|min)": (
        "peak to peak"
    ),
    rf"(?:[àa] (?:la )?)?(?:(?:de)?mi[ -](?:dur[ée]e de )?vie|(?:mitad|met[àa]){_OF}vi[dt]a|vida media)": "half life",
    # Without its accent, "Def." alone could stand for many words.
    r"déf(?:orm)?|def(?:orm)?(?=\. ?(?:m[áa]x|mass|m[íi]n))": "deformation",
    rf"({_DEFORMATION}) unitaria": r"\1",
    rf"({_DEFORMATION}|esfuerzo|tensione|sforzo) reale?": r"\1 true",
    rf"(?:variation|variaci[óo]n|variazione)(?={_OF}(?:{_DEFORMATION}|contrainte|esfuerzo|tensione|sforzo))": "range",
    r"impos[ée]e|appliqu[ée]e|impuest[ao]|aplicad[ao]|impost[ao]|applicat[ao]": "applied",
    r"amor[çc]age|iniciaci[óo]n|innesco": "initiation",
    r"stabilis[ée]e?|estabilizad[ao]|stabilizzat[ao]": "stable",
    r"(?:demi|semi)[ -]?(?:amplitude?|ampiezza|[ée]tendue|rango)": "amplitude",
    rf"(?:vitesse|velocidad|tasa|velocit[àa]){_OF}{_DEFORMATION}": "strain rate",
    r"dur[ée]e de vie|vida(?: [úu]til)?|vita|durata a fatica": "life",
    r"(?:demi|semi)[ -]?(?:cycles|ciclos|cicli)|alternances|inversion[ie]s?|reversiones|alternanze": "reversals",
    r"non[ -]rompue?s?|non[ -]rupture|no rot[ao]|sin (?:rotura|fallo)|non rott[ao]": "runout",
    r"^(?:essai |ensayo |prova )?(?:arrêtée?|interrompue?|interrumpid[ao]|detenid[ao]|interrott[ao])$": "runout",
    r"rupture|rompue?|rotura|rot[ao]|fall[ao]|rottura|rott[ao]|cedimento": "failure",
    r"pr[ée]dite?|pr[ée]vue?|predich[ao]|previst[ao]|stimat[ao]|estim[ée]e?|estimad[ao]": "predicted",
    r"r[ée]sultat|resultado|risultato|esito|[ée]tat|estado|stato|statut": "result",
    r"remarques?|observations|commentaires?|observaci[óo]n(?:es)?|comentarios?|notas?|osservazioni|commenti": "remark",
    r"[ée]prouvette|[ée]chantillon|^rep[èe]re$|probeta|muestra|provino|provetta|campione": "specimen",
    r"essai|ensayo|prova": "test",
    r"n ?[°º]|num[ée]ro|número": "no",
    r"módulo": "modulus",
    r"longueur de (?:jauge|base)|longitud (?:calibrada|de referencia)|base di misura|tratto utile": "gauge length",
    r"larghezza": "width",
    r"spessore": "thickness",
    r"secci[óo]n|sezione": "section",
    r"materiale": "material",
}
_PATTERNS = [(re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])", re.I), text) for pattern, text in _PHRASES.items()]
# The increment sign and the triangle look like the Greek capital delta, and the open e like epsilon.
_LOOKALIKES = str.maketrans("∆△ɛ", "ΔΔε")


@lru_cache(maxsize=4096)
def translated(heading: str) -> str:
    """The heading with English in place of each known phrase. Everything else stays as it is."""
    text = unicodedata.normalize("NFKC", heading).translate(_LOOKALIKES)
    if not text.isascii():
        text = re.sub(_ENTRY, lambda entry: f" {_ENGLISH[entry[0]]} ", text)
    for pattern, english in _PATTERNS:
        text = pattern.sub(english, text)
    return text


def has_unknown_signs(heading: str) -> bool:
    """Whether a Chinese or Japanese word is left untranslated. It could change the meaning of the others."""
    return not heading.isascii() and bool(re.search(_SIGN, translated(heading)))
