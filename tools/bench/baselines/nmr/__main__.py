from harness import serve

from .cosy import cosy
from .hsqc import hsqc

serve(lambda job: {"cosy": cosy, "hsqc": hsqc}[job["kind"]](job))
