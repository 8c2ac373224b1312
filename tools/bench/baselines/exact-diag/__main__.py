from harness import serve

from .ring import ground_energy

serve(ground_energy)
