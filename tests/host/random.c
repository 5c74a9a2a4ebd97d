// SPDX-License-Identifier: GPL-2.0
/* L'Ecuyer's LFSR113: four shift registers of k bits, each of which moves s bits in a step. */

static const struct {
	u8 k, q, s;
} registers[] = { { 31, 6, 18 }, { 29, 2, 2 }, { 28, 13, 7 }, { 25, 3, 13 } };

/* A register is the top k bits of its word. */
static u32 lowest_bit(int i)
{
	return BIT(32 - registers[i].k);
}

void prandom_seed_state(struct rnd_state *state, u64 seed)
{
	u32 word = seed ^ seed << 10 ^ seed >> 32;
	int i;

	/* A register of zeros would never change. */
	for (i = 0; i < ARRAY_SIZE(registers); i++)
		state->word[i] = word < lowest_bit(i) ? word + lowest_bit(i) : word;
}

u32 prandom_u32_state(struct rnd_state *state)
{
	u32 result = 0;
	int i;

	for (i = 0; i < ARRAY_SIZE(registers); i++) {
		u32 word = state->word[i];
		u32 fed = (word << registers[i].q ^ word) >> (registers[i].k - registers[i].s);

		state->word[i] = (word & -lowest_bit(i)) << registers[i].s ^ fed;
		result ^= state->word[i];
	}
	return result;
}
