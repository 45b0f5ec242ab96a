// SPDX-License-Identifier: GPL-2.0-only
/* The text layer in sysfs. See Documentation/ABI/testing/sysfs-driver-t6963c. */

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "compat.h"
#include "t6963c.h"

static struct t6963c *kobj_to_lcd(struct kobject *kobj)
{
	return dev_get_drvdata(kobj_to_dev(kobj));
}

static unsigned int cell_count(const struct t6963c *lcd)
{
	return lcd->layout.columns * lcd->layout.rows;
}

/* The cell that is @index in reading order. */
static u8 *cell(const struct t6963c *lcd, struct t6963c_grid *grid, unsigned int index)
{
	return &grid->at[index / lcd->layout.columns][index % lcd->layout.columns];
}

static ssize_t text_read(struct file *file, struct kobject *kobj, t6963c_bin_attr_t *attr,
			 char *buf, loff_t offset, size_t count)
{
	struct t6963c *lcd = kobj_to_lcd(kobj);
	ssize_t ret;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_TEXT);
	if (ret)
		return ret;
	ret = t6963c_text_read(&lcd->cells, &lcd->layout, min_t(u64, offset, SIZE_MAX), buf, count);
	mutex_unlock(&lcd->mutex);

	return ret;
}

/* sysfs tells of no open or truncation, and ignores O_APPEND: each writer starts at 0. */
static ssize_t text_write(struct file *file, struct kobject *kobj, t6963c_bin_attr_t *attr,
			  char *buf, loff_t offset, size_t count)
{
	enum t6963c_text_write how = T6963C_TEXT_MORE;
	struct t6963c *lcd = kobj_to_lcd(kobj);
	int ret;

	if (!offset)
		how = file->f_flags & O_APPEND ? T6963C_TEXT_APPEND : T6963C_TEXT_NEW;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_TEXT);
	if (ret)
		return ret;
	ret = t6963c_text_write(&lcd->cells, &lcd->pen, &lcd->layout, how, buf, count);

	return t6963c_sysfs_commit(lcd, ret ?: count);
}

static ssize_t read_grid(struct t6963c *lcd, struct t6963c_grid *grid, char *buf, loff_t offset,
			 size_t count)
{
	ssize_t done;

	done = t6963c_sysfs_lock(lcd, T6963C_NEEDS_TEXT);
	if (done)
		return done;
	for (; done < count && offset < cell_count(lcd); done++)
		buf[done] = *cell(lcd, grid, offset++);
	mutex_unlock(&lcd->mutex);

	return done;
}

/* The size changes with the font, so sysfs cannot keep a write within it. */
static ssize_t write_grid(struct t6963c *lcd, struct t6963c_grid *grid, enum t6963c_feature feature,
			  const char *buf, loff_t offset, size_t count)
{
	ssize_t done;

	done = t6963c_sysfs_lock(lcd, feature);
	if (done)
		return done;
	for (; done < count && offset < cell_count(lcd); done++)
		*cell(lcd, grid, offset++) = buf[done];

	return t6963c_sysfs_commit(lcd, done ?: -EFBIG);
}

static ssize_t text_cells_read(struct file *file, struct kobject *kobj, t6963c_bin_attr_t *attr,
			       char *buf, loff_t offset, size_t count)
{
	struct t6963c *lcd = kobj_to_lcd(kobj);

	return read_grid(lcd, &lcd->cells, buf, offset, count);
}

static ssize_t text_cells_write(struct file *file, struct kobject *kobj, t6963c_bin_attr_t *attr,
				char *buf, loff_t offset, size_t count)
{
	enum t6963c_feature feature = T6963C_NEEDS_TEXT;
	struct t6963c *lcd = kobj_to_lcd(kobj);
	size_t i;

	for (i = 0; i < count; i++)
		if ((u8)buf[i] >= T6963C_FIRST_RAM_CODE)
			feature = T6963C_NEEDS_GLYPHS;

	return write_grid(lcd, &lcd->cells, feature, buf, offset, count);
}

static ssize_t text_attributes_read(struct file *file, struct kobject *kobj,
				    t6963c_bin_attr_t *attr, char *buf, loff_t offset,
				    size_t count)
{
	struct t6963c *lcd = kobj_to_lcd(kobj);

	return read_grid(lcd, &lcd->attributes, buf, offset, count);
}

static ssize_t text_attributes_write(struct file *file, struct kobject *kobj,
				     t6963c_bin_attr_t *attr, char *buf, loff_t offset,
				     size_t count)
{
	const unsigned int defined = BIT(T6963C_ATTR_NORMAL) | BIT(T6963C_ATTR_REVERSE) |
				     BIT(T6963C_ATTR_HIDDEN) | BIT(T6963C_ATTR_HIDDEN_REVERSE);
	struct t6963c *lcd = kobj_to_lcd(kobj);
	size_t i;

	for (i = 0; i < count; i++)
		if (!(defined & BIT(buf[i] & T6963C_ATTR_LOOK)))
			return -EINVAL;

	return write_grid(lcd, &lcd->attributes, T6963C_NEEDS_TEXT, buf, offset, count);
}

static ssize_t cgram_read(struct file *file, struct kobject *kobj, t6963c_bin_attr_t *attr,
			  char *buf, loff_t offset, size_t count)
{
	struct t6963c *lcd = kobj_to_lcd(kobj);
	int ret;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_GLYPHS);
	if (ret)
		return ret;
	memcpy(buf, lcd->glyphs + offset, count);
	mutex_unlock(&lcd->mutex);

	return count;
}

static ssize_t cgram_write(struct file *file, struct kobject *kobj, t6963c_bin_attr_t *attr,
			   char *buf, loff_t offset, size_t count)
{
	struct t6963c *lcd = kobj_to_lcd(kobj);
	int ret;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_GLYPHS);
	if (ret)
		return ret;
	memcpy(lcd->glyphs + offset, buf, count);

	return t6963c_sysfs_commit(lcd, count);
}

/* These tell what the screen shows, so only root may read them. */
static BIN_ATTR(text, 0600, text_read, text_write, 0);
static BIN_ATTR(text_cells, 0600, text_cells_read, text_cells_write, 0);
static BIN_ATTR(text_attributes, 0600, text_attributes_read, text_attributes_write, 0);
static BIN_ATTR(cgram, 0600, cgram_read, cgram_write, T6963C_CGRAM_SIZE);

static int parse_position(const struct t6963c *lcd, char **line, unsigned int *column,
			  unsigned int *row)
{
	return t6963c_sysfs_number(line, 0, lcd->layout.columns - 1, column) ?:
	       t6963c_sysfs_number(line, 0, lcd->layout.rows - 1, row);
}

/* Return: the attribute that the rest of a line describes, or -EINVAL. */
static int parse_style(char *line)
{
	bool reverse = false, hidden = false;
	u8 blink = 0;

	if (!strcasecmp(line, "normal"))
		return T6963C_ATTR_NORMAL;

	do {
		const char *word = t6963c_sysfs_word(&line);

		if (!strcasecmp(word, "reverse"))
			reverse = true;
		else if (!strcasecmp(word, "hidden"))
			hidden = true;
		else if (!strcasecmp(word, "blink"))
			blink = T6963C_ATTR_BLINK;
		else
			return -EINVAL;
	} while (*line);

	if (hidden)
		return blink | (reverse ? T6963C_ATTR_HIDDEN_REVERSE : T6963C_ATTR_HIDDEN);

	return blink | (reverse ? T6963C_ATTR_REVERSE : T6963C_ATTR_NORMAL);
}

static int apply_style(struct t6963c *lcd, char *line)
{
	unsigned int column, row, first, count;
	int style;

	if (parse_position(lcd, &line, &column, &row))
		return -EINVAL;

	first = row * lcd->layout.columns + column;
	if (t6963c_sysfs_number(&line, 0, cell_count(lcd) - first, &count))
		return -EINVAL;

	style = parse_style(line);
	if (style < 0)
		return style;

	while (count--)
		*cell(lcd, &lcd->attributes, first++) = style;

	return 0;
}

static ssize_t text_style_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	char copy[T6963C_MAX_LINE], *line = t6963c_sysfs_line(copy, buf, count);
	struct t6963c *lcd = dev_get_drvdata(dev);
	int ret;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_TEXT);
	if (ret)
		return ret;

	return t6963c_sysfs_commit(lcd, apply_style(lcd, line) ?: count);
}
static DEVICE_ATTR_WO(text_style);

static ssize_t cursor_position_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct t6963c *lcd = dev_get_drvdata(dev);
	int ret;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_TEXT);
	if (ret)
		return ret;
	ret = sysfs_emit(buf, "%u %u\n", lcd->settings.cursor_column, lcd->settings.cursor_row);
	mutex_unlock(&lcd->mutex);

	return ret;
}

static ssize_t cursor_position_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	char copy[T6963C_MAX_LINE], *line = t6963c_sysfs_line(copy, buf, count);
	struct t6963c *lcd = dev_get_drvdata(dev);
	unsigned int column, row;
	int ret;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_TEXT);
	if (ret)
		return ret;
	if (parse_position(lcd, &line, &column, &row) || *line)
		return t6963c_sysfs_commit(lcd, -EINVAL);

	lcd->settings.cursor_column = column;
	lcd->settings.cursor_row = row;

	return t6963c_sysfs_commit(lcd, count);
}
static DEVICE_ATTR_RW(cursor_position);

static ssize_t show_size(struct t6963c *lcd, const unsigned int *size, char *buf)
{
	int ret;

	ret = t6963c_sysfs_lock(lcd, T6963C_NEEDS_TEXT);
	if (ret)
		return ret;
	ret = sysfs_emit(buf, "%u\n", *size);
	mutex_unlock(&lcd->mutex);

	return ret;
}

static ssize_t text_columns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct t6963c *lcd = dev_get_drvdata(dev);

	return show_size(lcd, &lcd->layout.columns, buf);
}
static DEVICE_ATTR_RO(text_columns);

static ssize_t text_rows_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct t6963c *lcd = dev_get_drvdata(dev);

	return show_size(lcd, &lcd->layout.rows, buf);
}
static DEVICE_ATTR_RO(text_rows);

static struct attribute *t6963c_text_attrs[] = {
	&dev_attr_cursor_position.attr,
	&dev_attr_text_columns.attr,
	&dev_attr_text_rows.attr,
	&dev_attr_text_style.attr,
	NULL
};

static t6963c_bin_list_t t6963c_text_bin_attrs[] = {
	&bin_attr_cgram,
	&bin_attr_text,
	&bin_attr_text_attributes,
	&bin_attr_text_cells,
	NULL
};

const struct attribute_group t6963c_text_group = {
	.attrs = t6963c_text_attrs,
	.bin_attrs = t6963c_text_bin_attrs,
};
