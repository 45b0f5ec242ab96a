// SPDX-License-Identifier: GPL-2.0-only
/*
 * The test rig's link to its agent in the guest: a window of memory that the
 * host has mapped too, and a doorbell that stops the machine.
 *
 * tools/rig/guest/agent.c describes what passes through the window.
 */

#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/core/cpu.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "qemu/timer.h"
#include "sysemu/hostmem.h"
#include "sysemu/runstate.h"

#define TYPE_RIG_LINK "rig-link"
#define DOORBELL_SIZE 0x10000

struct rig_link {
	DeviceState parent;
	HostMemoryBackend *window;
	uint64_t address;
	MemoryRegion doorbell;
	QEMUTimer *brake;
};

DECLARE_INSTANCE_CHECKER(struct rig_link, RIG_LINK, TYPE_RIG_LINK)

static void do_nothing(void *opaque)
{
}

static uint64_t doorbell_read(void *opaque, hwaddr offset, unsigned int size)
{
	return 0;
}

static void doorbell_write(void *opaque, hwaddr offset, uint64_t value, unsigned int size)
{
	struct rig_link *link = opaque;
	CPUState *cpu;

	/*
	 * The main loop acts on the request a little later. Until then no
	 * other processor may run, and the clock, which skips to the next timer
	 * when all are idle, must find one close by.
	 */
	vm_stop(RUN_STATE_PAUSED);
	for (cpu = first_cpu; cpu; cpu = CPU_NEXT(cpu))
		cpu->stop = true;
	timer_mod(link->brake, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + 1);
}

static const MemoryRegionOps doorbell_ops = {
	.read = doorbell_read,
	.write = doorbell_write,
	.endianness = DEVICE_LITTLE_ENDIAN,
};

static void rig_link_realize(DeviceState *dev, Error **errp)
{
	struct rig_link *link = RIG_LINK(dev);

	if (!link->window) {
		error_setg(errp, "'window' must name a memory backend");
		return;
	}

	link->brake = timer_new_ns(QEMU_CLOCK_VIRTUAL, do_nothing, NULL);
	memory_region_init_io(&link->doorbell, OBJECT(dev), &doorbell_ops, link,
			      "rig-link.doorbell", DOORBELL_SIZE);
	memory_region_add_subregion(get_system_memory(), link->address, &link->doorbell);
	memory_region_add_subregion(get_system_memory(), link->address + DOORBELL_SIZE,
				    host_memory_backend_get_memory(link->window));
}

static Property rig_link_properties[] = {
	DEFINE_PROP_LINK("window", struct rig_link, window, TYPE_MEMORY_BACKEND,
			 HostMemoryBackend *),
	DEFINE_PROP_UINT64("address", struct rig_link, address, 0),
	DEFINE_PROP_END_OF_LIST(),
};

static void rig_link_class_init(ObjectClass *class, void *data)
{
	DeviceClass *dc = DEVICE_CLASS(class);

	dc->desc = "Link to the test rig's agent";
	dc->realize = rig_link_realize;
	dc->hotpluggable = false;
	device_class_set_props(dc, rig_link_properties);
}

static const TypeInfo rig_link_types[] = {
	{
		.name = TYPE_RIG_LINK,
		.parent = TYPE_DEVICE,
		.instance_size = sizeof(struct rig_link),
		.class_init = rig_link_class_init,
	},
};

DEFINE_TYPES(rig_link_types)
