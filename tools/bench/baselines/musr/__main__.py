from harness import serve

from .cluster import copper
from .kubo_toyabe import curves, fit

serve(lambda job: {"curves": curves, "fit": fit, "copper": copper}[job["kind"]](job))
