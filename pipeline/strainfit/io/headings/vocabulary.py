"""The one vocabulary of column headings, in English, German, French, Spanish and Italian.

To add a word, add it to its term in `SPELLINGS`. It is then known in machine files, result tables and strain paths.
Phrases, and Chinese and Japanese words, are in `translation.py`.
"""

import re

from strainfit.io.headings.parsing import words

# Each term, and the words that mean it, in lower case and without accents.
SPELLINGS = {
    # Quantities
    "time": "time runtime zeit temps tiempo tempo",
    "cycle": "cycle cyc zyklus ciclo",
    "cycles": "cycles zyklen lastspiel schwingspiel lastwechsel ciclos cicli",
    "reversals": "reversals segments",
    "reversal": "reversal segment halfcycle",
    "count": "count counts counter zahler recuento compteur contador contatore",
    "stress": "stress sigma sig σ spannung contrainte contraintes esfuerzo esfuerzos tensione tensiones sforzo",
    "force": "force load kraft last fuerza carga charge effort forza carico",
    "strain": "strain epsilon eps ε dehnung",
    "deformation": "deform deformation deformations deformacion deformazione verformung",
    "elongation": "elongation allongement alargamiento allungamento verlangerung langenanderung",
    "extensometer": "extensometer extensometre extensometro estensimetro estensometro extenso",
    "travel": "displacement disp position pos crosshead stroke travel extension actuator lvdt weg traverse kolben hub "
    "deplacement desplazamiento posicion course recorrido spostamento posizione corsa",
    # Statistics of a cycle
    "min": "min minimum minimal minimale valley trough lower bottom unter untere minima minimo valle mini creux vallee",
    "max": "max maximum maximal maximale upper top ober obere maxima maximo pico spitzenwert "
    "maxi massima massimo picco pic crete",
    "peak": "peak spitze",
    "amplitude": "amp ampl amplitude amplitud ausschlag ampiezza alternee alternante alternata",
    "range": "range bereich schwingbreite delta δ etendue plage rango intervalo intervallo escursione",
    "mean": "mean mittel mittelwert mittlere moyenne moyen media medio",
    "half": "half halb demi",
    # Words that say which channel it is
    "compressive": "compressive compression comp druck compresion compressione",
    "true": "true wahre wahr vraie verdadera verdadero vera vero logarithmic rationnelle",
    "total": "total gesamt totale",
    "axial": "axial axiale assiale longitudinal longitudinale",
    "engineering": "engineering eng technische ingenieril conventionnelle",
    "measured": "running feedback actual measured mesuree medida misurata",
    "mechanical": "average avg mechanical mech mechanische mecanique mecanica meccanica",
    "processed": "ultimate absolute abs filtered smoothed",
    "waveform": "waveform wellenform",
    "at": "at bei",
    # Words that show that a column is not the total axial strain or stress
    "plastic": "plastic plastische plastique plastica",
    "inelastic": "inelastic inelastique inelastica anelastica",
    "elastic": "elastic elastische elastique elastica",
    "thermal": "thermal thermique termica",
    "residual": "residual residuelle residua residuo",
    "shear": "shear torsion torsional schub cisaillement cortante cizalladura taglio torsione",
    "transverse": "transverse transversal trans lateral hoop quer transversale trasversale laterale umfang "
    "tangential tangentielle tangencial tangenziale circonferentielle circunferencial circonferenziale θ θθ theta",
    "diametral": "diametral diametrale radial radiale",
    "rate": "rate speed velocity geschwindigkeit vitesse velocidad velocita",
    "ratio": "ratio verhaltnis rapport relacion razon rapporto",
    "modulus": "modulus modul module modulo slope",
    "command": "command cmd setpoint set demand target desired soll sollwert consigne commande consigna comando",
    "error": "error limit drop step remaining erreur errore limite",
    "stiffness": "stiffness raideur rigidite rigidez rigidezza",
    "energy": "energy energie energia",
    "frequency": "frequency frequenz period duration hold frequence frecuencia frequenza",
    "failure": "failure fracture break bruch",
    "mode": "mode state direction",
}
# The symbols under which a table gives the composition of an alloy.
ELEMENTS = {"C", "Si", "Mn", "Cr", "Ni", "Mo", "Nb", "Ti", "Al", "Cu", "Co", "Fe", "Mg", "Zn", "Zr", "V", "W"}
# In a table these may name a bound, a side of the specimen or a tensile property.
AMBIGUOUS_IN_TABLES = {"upper", "lower", "top", "bottom", "σo", "σu", "εo", "εu"}
_TERMS = {word: term for term, spellings in SPELLINGS.items() for word in spellings.split()}

# Words that are also found inside a compound, such as Standardkraft or maxstress.
_STEMS = re.compile(
    "(σ|ε|lastspiel|schwingspiel|lastwechsel|schwingbreite|geschwindigkeit|verhaltnis|extensometer|langenanderung"
    "|amplitude|ausschlag|spannung|dehnung|kraft|zyklus|zyklen|zeit|weg$|traverse|kolben|gesamt|^soll|^quer|^schub"
    "|^halb|^umfang|^(?:radial|tangential)(?=dehn|span)|^bruch|^ober|^unter|^mittel(?!wert)|stress|strain"
    "|^load(?=m|a)|^force(?=m|a)|^cycle(?=[cn]))"
)
# Fo and Fu, for example, are the German symbols for the upper and the lower force.
_GERMAN_EXTREMES = {symbol + index: [symbol, term] for symbol in "fσε" for index, term in (("o", "max"), ("u", "min"))}

# Symbols and phrases of tables, as patterns with their replacements. They are applied in this order.
NOTATION = [
    (r"(?<=ε) ?in(?= ?/|$)", " p"),
    (r"(?:(?<=ε )|(?<=eps )|(?<=epsilon )|(?<=strain ))e ?a\b", "el a"),  # this e is an index, and not the strain
    (r"^2 ?x? ?(?=[εσ]|eps|sig|[es] ?a\b)|\bdouble\b|doppel|\b(?:peak to peak|peak peak|pk pk|p p)\b", " double "),
    # "Δσ1/2" and "Δσ half" may be half of the range, or the whole range at half of the life.
    (r"(?<=\D)1 ?/ ?2(?!\d)|\bhalf$", " unclear "),
    (r"/ ?2(?!\d)|\bsemi\b|\bhalbe?\b", " half "),
    (r"δ|delta|\bd ?(?=eps|sig|[εσ])|^d(?=[es][tpe]? +half)|schwingbreite", " range "),
    (r"ε|\be(?= ?(?:a|t|ta|p|pl|pa|ea|tot)\b)|(?<=range) +e(?=[tpe]?\b)|epsilon|\beps|dehn(?:ungs?)?", " strain "),
    (r"σ|\bs(?= ?(?:a|alt|m|max|min)\b)|(?<=range) +s\b|sigma|\bsig|spannungs?", " stress "),
    (r"(?<=^(?:elastic|plastic)) (?=amp|range)", " strain "),
    (r"[γτ]|gamma|\btau\b|schub|scher|torsion\w*", " shear "),
]
# Only where shear is expected. In other tables, γ alone may be a phase of the alloy.
SHEAR_NOTATION = [
    (r"γ|gamma|schiebung|scherung|gleitung", " shear strain "),
    (r"τ|(?<![a-z])tau(?![a-z])", " shear stress "),
    ("schub", " shear "),
]
HALF_LIFE = (
    r"(?:\bat |\bbei )?(?:(?:half|mid) ?(?:of )?(?:the )?(?:life|cycle\b|nf?\b)|\bhalber? lebensdauer"
    r"|\bn ?[fabi]? ?\d* ?/ ?2\b|\b1/2 ?(?:life|nf?\b)|\bstab(?:le|ili[sz]ed|ilisiert\w*)|saturat\w+)"
)
# Patterns of the other columns of a table of tests. The first that is found decides, and None means "not used".
OTHER_COLUMNS = [
    (r"\b1 (?:if )?(?:fail|fract|bro|bruch)|\b0 (?:if )?(?:run ?out|censor|suspen|durchl)", "failed"),
    (r"\brun ?outs?\b|censor|durchl[aä]e?uf|suspen|unbroken|surviv|^ro$|(?:no|not|non) fail", "runout"),
    (
        r"^(?:failed|failure|fractured?|broken?|cracked|(?:ge)?br[uo]ch(?:en)?|event)"
        r"(?: (?:[yjos]/n|\w+/n(?:on?|ein)|1/0|0/1))?$",
        "failed",
    ),
    (r"^(?:test )?(?:status|outcome|result|ergebnis|befund)$", "outcome"),
    (r"^(?:remarks?|comments?|notes?|bemerkung(?:en)?|kommentar)$", "remark"),
    (r"\blog|\blg\b|\bln\b|predict|calc|estimat|ratio\b|frequen|transition|tempering|^temper$|\bper\b", None),
    (r"\bpre ?(?:cycl|crack|load|fatigue)", None),
    (r"reversal|\brevs?\b|umkehr|halbzykl|half cycles|\b(?:2|two) ?x? ?n ?[fiab]?\b|\bn ?f? x ?2$", "reversals"),
    (r"cycles|\blife|\blives\b|cycle to|zyklen|schwingspiel|spielzahl|lastspiel|lastwechsel|lebensdauer", "cycles"),
    (r"^n ?(?:[fiab]|fail\w*|[fi]? ?\d+)?$|^n r$|\bnf\b", "cycles"),
    (r"modul|young|^e$", "modulus"),
    (r"temp[eé]r|temp(?: ?[ckf])?\b|^t(?: [ckf])?$", "temperature"),
    (r"^(?:specimen|spec|sample|coupon|test|proben?|versuch)? ?(?:id|no|nr|name|number|nummer)?$(?<=.)", "specimen"),
    (
        r"^(?:id|no|nom|nombre|nome|r[ée]f\w*|code|c[óo]digo|codice) (?:d\w{0,2} )?(?:la? )?(?:specimen|test)$",
        "specimen",
    ),
]


def terms(name: str) -> list[str]:
    """The terms of a heading: "Standardkraft" gives standard and force. An unknown word stays as it is."""
    parts = [part for word in words(name) for part in _STEMS.split(word) if part]
    return [_TERMS.get(part, part) for part in _GERMAN_EXTREMES.get("".join(parts), parts)]


def has_term(name: str, *wanted: str) -> bool:
    return not set(wanted).isdisjoint(terms(name))
