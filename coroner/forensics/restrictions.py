"""What a family may ask of those who handle the remains."""

from coroner.codes import Labelled


class Restriction(Labelled):
    """Religious and family restrictions. They are fixed phrases, so that none can give an identity away."""

    NO_AUTOPSY = "no_autopsy", "No incisions unless the coroner orders them"
    KEEP_TISSUE = "keep_tissue", "Keep all tissue, blood and stained clothing with the body"
    SAME_SEX = "same_sex", "Handled only by staff of the same sex"
    KEEP_COVERED = "keep_covered", "Keep covered whenever possible"
    NO_HAIR_CUTTING = "no_hair_cutting", "Do not cut hair or remove religious articles"
    NO_WASHING = "no_washing", "Do not wash or embalm"
    WATCHER = "watcher", "A watcher or cleric is to stay nearby"
    PROMPT_BURIAL = "prompt_burial", "Prompt burial: take this case first"
