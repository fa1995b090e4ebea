/*
 * Looking into the objects of a Java stream. A path is field names joined by dots, and "" is the
 * object itself. Fields vary between versions, so any object may be NULL and any field absent.
 *
 * Objects are shared, so a small stream can stand for an endless amount of work. Each look costs
 * some of the stream's `effort_left`, and once that is used up, all things are absent.
 */
#ifndef CODEC_IMPORT_CONTAINERS_JAVA_OBJECT_H
#define CODEC_IMPORT_CONTAINERS_JAVA_OBJECT_H

#include "codec/import/containers/java_stream.h"

struct java_list {
    const struct java_value *items;
    size_t count;
};

/* Of type 0 if it is absent. An Integer, a Boolean and their like give the value that they hold. */
struct java_value java_value_at(const struct java_object *object, const char *path);
/* Each is NULL if it is absent, null or no object. */
const struct java_object *java_object_in(struct java_value value);
const struct java_object *java_object_at(const struct java_object *object, const char *path);
/* Held within 32 bits, so that sums of them are safe. */
int32_t java_integer(const struct java_object *object, const char *path, int32_t otherwise);
bool java_flag(const struct java_object *object, const char *path);
/* "" unless it is a string. */
const char *java_text(const struct java_object *object, const char *path);

/* Of an array or a collection. In a map, keys and values alternate. */
struct java_list java_list_at(const struct java_object *object, const char *path);
/* NULL past the end, or for what is no object. */
const struct java_object *java_item(struct java_list list, size_t index);
/* 0 past the end, or for what is no integer. */
int32_t java_integer_item(struct java_list list, size_t index);

/* Without its package; "" for null or a string. */
const char *java_class_name(const struct java_object *object);
/* Whether its class, or a base of that, has this name. */
bool java_is_a(const struct java_object *object, const char *class_name);
/* Those of its bases first; NULL past the last. */
const char *java_field_name(const struct java_object *object, size_t index);

static inline bool java_is_exhausted(const struct java_stream *stream)
{
    return stream->effort_left <= 0;
}

#endif
