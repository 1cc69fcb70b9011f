# Copie fictive, écrite pour la démonstration.
import matplotlib.pyplot as plt
import numpy as np

T_0 = 70.0
T_ext = 20.0
echelle = 2e-3
# Profils fictifs, générés avec du bruit / Made-up profiles, generated with noise
pixels = np.arange(0, 220, 5)
T_cu = np.array([
    64.0, 62.7, 61.1, 59.8, 58.7, 57.5, 56.1, 55.2, 53.8, 52.9, 52.0,
    51.0, 49.9, 49.0, 48.1, 46.9, 46.4, 45.6, 44.7, 44.1, 43.3, 42.2,
    41.6, 40.9, 40.6, 39.6, 38.9, 38.7, 38.0, 37.3, 36.8, 36.0, 35.9,
    35.3, 35.0, 34.3, 33.8, 33.6, 32.6, 32.9, 32.1, 31.7, 31.5, 31.2,
])
T_al = np.array([
    62.5, 60.8, 59.1, 57.6, 56.0, 54.2, 53.6, 52.0, 50.3, 49.3, 48.2,
    46.8, 45.9, 44.8, 44.1, 43.1, 42.1, 41.2, 40.4, 39.0, 38.5, 38.0,
    37.0, 36.5, 36.1, 35.0, 34.5, 33.8, 33.2, 32.8, 32.5, 32.2, 31.6,
    31.1, 30.5, 30.2, 29.8, 29.1, 28.8, 28.2, 28.6, 27.9, 27.7, 27.0,
])

# Réponse [tau] :
# τ = …
# τ_Al = 10 min

def ajuster(pixels, T, echelle):
    x = (pixels + 20) * echelle
    a, b = np.polyfit(x, np.ln(T - T_ext), 1)
    return -1 / a

print(ajuster(pixels, T_cu, echelle) / ajuster(pixels, T_al, echelle))
