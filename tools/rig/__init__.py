# SPDX-License-Identifier: GPL-2.0-only
"""An emulated Raspberry Pi with T6963C panels, for the tests, the demo and the benchmark."""
