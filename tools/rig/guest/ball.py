# SPDX-License-Identifier: GPL-2.0-only
"""The gallery's program for pygame."""

import os
import pygame

os.environ["SDL_VIDEODRIVER"] = "kmsdrm"
os.environ["SDL_FRAMEBUFFER_ACCELERATION"] = "opengles2"
os.environ["SDL_KMSDRM_DEVICE_INDEX"] = os.readlink("/dev/dri/card-t6963c").removeprefix("card")
screen = pygame.display.set_mode()
for x in range(30, 211, 20):
    pygame.draw.circle(screen, (x + 45,) * 3, (x, 98 - (x - 30) * (210 - x) // 120), 24)
    pygame.display.flip()
pygame.time.wait(10000)
