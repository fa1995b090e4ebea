#include "codec/import/containers/java_object.h"

#include <string.h>

#include "target_runtime/base/value.h"

/* What a reader goes on to spend on each, where comparing a name costs 1. */
#define EFFORT_OF_A_BYTE 8U
#define EFFORT_OF_AN_ITEM 32U

static bool spend(const struct java_object *object, size_t effort)
{
    object->stream->effort_left -= (int64_t)effort;
    return !java_is_exhausted(object->stream);
}

/* A class can hide a field of its base, so the search starts from the class itself. */
static struct java_value field_of(const struct java_object *object, const char *name, size_t size)
{
    const bool has_fields = object && object->values && !object->class->item_type;
    for (const struct java_class *class = has_fields ? object->class : NULL;
         class && spend(object, 1 + class->field_count); class = class->base) {
        for (unsigned i = 0; i < class->field_count; i++) {
            if (strncmp(class->fields[i].name, name, size) == 0 && !class->fields[i].name[size])
                return object->values[class->inherited_count + i];
        }
    }
    return (struct java_value){0};
}

const struct java_object *java_object_in(struct java_value value)
{
    return value.type == 'L' ? value.object : NULL;
}

struct java_value java_value_at(const struct java_object *object, const char *path)
{
    struct java_value value = {'L', .object = object};
    while (*path) {
        const size_t size = strcspn(path, ".");
        value = field_of(java_object_in(value), path, size);
        path += size + (path[size] ? 1 : 0);
    }
    const bool is_boxed = is_among(java_class_name(java_object_in(value)),
                                   "Integer Long Short Byte Boolean Double Float");
    return is_boxed ? field_of(value.object, "value", strlen("value")) : value;
}

const struct java_object *java_object_at(const struct java_object *object, const char *path)
{
    return java_object_in(java_value_at(object, path));
}

static int32_t integer_in(struct java_value value, int32_t otherwise)
{
    return value.type == 'J' ? (int32_t)plc_clamp(value.integer, INT32_MIN, INT32_MAX) : otherwise;
}

int32_t java_integer(const struct java_object *object, const char *path, int32_t otherwise)
{
    return integer_in(java_value_at(object, path), otherwise);
}

bool java_flag(const struct java_object *object, const char *path)
{
    return java_integer(object, path, 0) != 0;
}

const char *java_text(const struct java_object *object, const char *path)
{
    const struct java_object *string = java_object_at(object, path);
    return string && string->text && spend(string, 0) &&
                   spend(string, EFFORT_OF_A_BYTE * strlen(string->text))
               ? string->text
               : "";
}

struct java_list java_list_at(const struct java_object *object, const char *path)
{
    const struct java_object *holder = java_object_at(object, path);
    const struct java_object *slots = java_object_at(holder, "elementData"); /* of a Vector */
    const struct java_object *array = slots ? slots : holder;
    if (!array)
        return (struct java_list){0};
    struct java_list list = {array->extras, array->extra_count};
    if (array->class && array->class->item_type)
        list = (struct java_list){array->values, array->value_count};
    if (slots)
        list.count =
            (size_t)plc_clamp(java_integer(holder, "elementCount", 0), 0, (int64_t)list.count);
    return spend(array, EFFORT_OF_AN_ITEM * list.count) ? list : (struct java_list){0};
}

const struct java_object *java_item(struct java_list list, size_t index)
{
    return index < list.count ? java_object_in(list.items[index]) : NULL;
}

int32_t java_integer_item(struct java_list list, size_t index)
{
    const struct java_object *boxed = java_item(list, index);
    if (boxed)
        return java_integer(boxed, "", 0);
    return index < list.count ? integer_in(list.items[index], 0) : 0;
}

const char *java_class_name(const struct java_object *object)
{
    return object && object->class ? object->class->name : "";
}

bool java_is_a(const struct java_object *object, const char *class_name)
{
    const struct java_class *class = object ? object->class : NULL;
    while (class && strcmp(class->name, class_name) != 0)
        class = class->base;
    return class != NULL;
}

const char *java_field_name(const struct java_object *object, size_t index)
{
    if (!object || index >= object->value_count || object->class->item_type || !spend(object, 1))
        return NULL;
    const struct java_class *class = object->class;
    while (class->inherited_count > index)
        class = class->base;
    return class->fields[index - class->inherited_count].name;
}
