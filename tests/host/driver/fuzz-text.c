// SPDX-License-Identifier: GPL-2.0-only
/* A libFuzzer target for the parser of `text`: a byte of seed, then the text. */

#include "text-check.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	if (len > 1)
		check_text(data + 1, len - 1, data[0]);

	return 0;
}
