from harness import serve

from .spectrum import spectrum

serve(spectrum)
