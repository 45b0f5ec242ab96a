// SPDX-License-Identifier: GPL-2.0-only
/* A PCA9554 GPIO expander, on an I2C bus that the guest bit-bangs on two SoC pins. */
#include "qemu/osdep.h"
#include "hw/i2c/bitbang_i2c.h"
#include "hw/i2c/i2c.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"

#include "bench.h"

#define TYPE_EXPANDER	"t6963c-expander"
#define TYPE_PCA9554	"t6963c-pca9554"
#define FIRST_ADDRESS	0x20
#define ADDRESSES	8

enum { INPUT, OUTPUT, POLARITY, DIRECTION, REGISTERS };

struct pca9554 {
	I2CSlave parent;
	struct bench *bench;
	uint8_t value[REGISTERS];
	uint8_t selected;
	bool selecting;
	const bool *deaf;
};

/* The chip with a bus of its own, so that several can listen on the same two pins. */
struct expander {
	DeviceState parent;
	uint8_t sda, scl, address;
	struct bench *bench;
	struct bench_part part;
	bitbang_i2c_interface i2c;
	bool sda_level;
	bool deaf;
};

DECLARE_INSTANCE_CHECKER(struct pca9554, PCA9554, TYPE_PCA9554)
DECLARE_INSTANCE_CHECKER(struct expander, EXPANDER, TYPE_EXPANDER)

static unsigned int first_pin(const struct pca9554 *chip)
{
	return BENCH_EXPANDER_PINS + 8 * (chip->parent.address - FIRST_ADDRESS);
}

static void drive_pins(struct pca9554 *chip)
{
	struct bench_bank *bank = &chip->bench->bank[first_pin(chip) / 32];
	unsigned int shift = first_pin(chip) % 32;

	bank->driven = deposit32(bank->driven, shift, 8, ~chip->value[DIRECTION]);
	bank->latch = deposit32(bank->latch, shift, 8, chip->value[OUTPUT]);
	bank->pull_up = deposit32(bank->pull_up, shift, 8, 0xff);
}

static int pca9554_event(I2CSlave *i2c, enum i2c_event event)
{
	struct pca9554 *chip = PCA9554(i2c);

	chip->selecting = event == I2C_START_SEND;
	return *chip->deaf ? -1 : 0;
}

static int pca9554_send(I2CSlave *i2c, uint8_t byte)
{
	struct pca9554 *chip = PCA9554(i2c);

	if (chip->selecting) {
		chip->selected = byte % REGISTERS;
		chip->selecting = false;
	} else {
		chip->value[chip->selected] = byte;
		drive_pins(chip);
	}
	return 0;
}

static uint8_t pca9554_recv(I2CSlave *i2c)
{
	struct pca9554 *chip = PCA9554(i2c);
	unsigned int shift = first_pin(chip) % 32;

	if (chip->selected != INPUT)
		return chip->value[chip->selected];
	return bench_sense(chip->bench, first_pin(chip) / 32, 0xffu << shift) >> shift ^
	       chip->value[POLARITY];
}

static void pca9554_class_init(ObjectClass *class, void *data)
{
	I2CSlaveClass *sc = I2C_SLAVE_CLASS(class);

	DEVICE_CLASS(class)->user_creatable = false;
	sc->event = pca9554_event;
	sc->send = pca9554_send;
	sc->recv = pca9554_recv;
}

/* A line is high unless the SoC drives it low. */
static bool released(const struct bench *bench, unsigned int pin)
{
	const struct bench_bank *bank = &bench->bank[pin / 32];

	return !extract32(bank->driven & ~bank->latch, pin % 32, 1);
}

static void expander_changed(struct bench_part *part)
{
	struct expander *expander = container_of(part, struct expander, part);
	struct bench *bench = expander->bench;
	struct bench_bank before[ARRAY_SIZE(bench->bank)];

	memcpy(before, bench->bank, sizeof(before));
	bitbang_i2c_set(&expander->i2c, BITBANG_I2C_SCL, released(bench, expander->scl));
	expander->sda_level = bitbang_i2c_set(&expander->i2c, BITBANG_I2C_SDA,
					      released(bench, expander->sda));
	if (memcmp(before, bench->bank, sizeof(before)))
		bench_changed(bench);
}

static void expander_sense(struct bench_part *part, int bank, uint32_t mask, uint32_t *levels)
{
	struct expander *expander = container_of(part, struct expander, part);

	if (bank == expander->sda / 32 && !expander->sda_level)
		*levels &= ~BIT(expander->sda % 32);
}

static void expander_realize(DeviceState *dev, Error **errp)
{
	struct expander *expander = EXPANDER(dev);
	struct pca9554 *chip;
	I2CBus *bus;

	if (expander->sda > 8 || expander->scl > 8 || expander->sda == expander->scl) {
		error_setg(errp, "sda and scl must be two of GPIO 0 to 8, which are pulled up");
		return;
	}
	if (expander->address < FIRST_ADDRESS || expander->address >= FIRST_ADDRESS + ADDRESSES) {
		error_setg(errp, "the address must be 0x20 to 0x27");
		return;
	}

	expander->part.changed = expander_changed;
	expander->part.sense = expander_sense;
	expander->bench = bench_attach(&expander->part, errp);
	if (!expander->bench)
		return;

	bus = i2c_init_bus(dev, NULL);
	bitbang_i2c_init(&expander->i2c, bus);
	chip = PCA9554(i2c_slave_create_simple(bus, TYPE_PCA9554, expander->address));
	chip->bench = expander->bench;
	chip->deaf = &expander->deaf;
	chip->value[OUTPUT] = 0xff;
	chip->value[DIRECTION] = 0xff;
	drive_pins(chip);
}

static void expander_set_deaf(Object *object, bool deaf, Error **errp)
{
	EXPANDER(object)->deaf = deaf;
}

static Property expander_properties[] = {
	DEFINE_PROP_UINT8("sda", struct expander, sda, 2),
	DEFINE_PROP_UINT8("scl", struct expander, scl, 3),
	DEFINE_PROP_UINT8("address", struct expander, address, FIRST_ADDRESS),
	DEFINE_PROP_END_OF_LIST(),
};

static void expander_class_init(ObjectClass *class, void *data)
{
	DeviceClass *dc = DEVICE_CLASS(class);

	dc->desc = "PCA9554 on bit-banged I2C, for a T6963C panel";
	dc->realize = expander_realize;
	dc->hotpluggable = false;
	device_class_set_props(dc, expander_properties);
	object_class_property_add_bool(class, "deaf", NULL, expander_set_deaf);
}

static const TypeInfo expander_types[] = {
	{
		.name = TYPE_PCA9554,
		.parent = TYPE_I2C_SLAVE,
		.instance_size = sizeof(struct pca9554),
		.class_init = pca9554_class_init,
	}, {
		.name = TYPE_EXPANDER,
		.parent = TYPE_DEVICE,
		.instance_size = sizeof(struct expander),
		.class_init = expander_class_init,
	},
};

DEFINE_TYPES(expander_types)
