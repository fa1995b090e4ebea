/* Objects nest thousands deep along a program's wires, so the reader keeps a stack of its own. */
#include "codec/import/containers/java_stream.h"

#include <string.h>

#include "model/support/memory.h"
#include "target_runtime/base/utf8.h"
#include "target_runtime/ladder/real.h"

#define OBJECTS_MAX 500000U
#define NESTING_MAX 20000U
#define FIELDS_MAX 512U
#define BASES_MAX 64U
#define EFFORT_MAX 64000000
#define FIRST_HANDLE 0x7E0000U

enum tag {
    TAG_NULL = 0x70,
    TAG_REFERENCE,
    TAG_DESCRIPTION,
    TAG_OBJECT,
    TAG_STRING,
    TAG_ARRAY,
    TAG_CLASS,
    TAG_BLOCK_DATA,
    TAG_END,
    TAG_LONG_BLOCK_DATA = 0x7A,
    TAG_LONG_STRING = 0x7C,
    TAG_ENUM = 0x7E,
};

enum class_flag {
    HAS_WRITE_METHOD = 1,
    IS_EXTERNALIZABLE = 4,
};

/* An object that is being read. Each of its bases has fields, and then perhaps extras. */
struct frame {
    struct java_object *object;
    size_t next;    /* among its values */
    unsigned depth; /* of the base whose part that is */
};

struct reader {
    struct plc_reader rest;
    struct java_stream *stream;
    struct frame *frames;
    size_t frame_count;
    size_t values_left; /* each takes a byte at least, so no count can ask for more */
    const char *excess; /* the limit that was passed */
    bool is_damaged;
};

static bool is_valid(const struct reader *reader)
{
    return !reader->rest.failed && !reader->is_damaged && !reader->excess;
}

static uint64_t read_unsigned(struct reader *reader, unsigned size)
{
    uint64_t number = 0;
    while (size-- > 0)
        number = number << 8 | plc_read8(&reader->rest);
    return number;
}

static int64_t read_signed(struct reader *reader, unsigned size)
{
    const uint64_t sign = UINT64_C(1) << (8 * size - 1);
    return (int64_t)((read_unsigned(reader, size) ^ sign) - sign);
}

static struct plc_reader read_bytes(struct reader *reader, unsigned size_of_size)
{
    const uint64_t size = read_unsigned(reader, size_of_size);
    return plc_read_span(&reader->rest, size > reader->rest.left ? SIZE_MAX : (size_t)size);
}

/* Java writes each half of a UTF-16 pair as UTF-8 would a character, and a zero in two bytes. */
static uint32_t read_code_unit(struct plc_reader *bytes)
{
    const uint32_t first = plc_read8(bytes);
    unsigned more = first < 0x80 ? 0U : first < 0xE0 ? 1U : 2U;
    uint32_t unit = more > 0 ? first & 0x3FU >> more : first;
    while (more-- > 0)
        unit = unit << 6 | (plc_read8(bytes) & 0x3FU);
    return unit;
}

static char *read_text(struct reader *reader, unsigned size_of_size)
{
    struct text text = {0};
    for (struct plc_reader bytes = read_bytes(reader, size_of_size); bytes.left > 0;) {
        uint32_t character = read_code_unit(&bytes);
        struct plc_reader ahead = bytes;
        const uint32_t low = character >> 10 == 0x36 ? read_code_unit(&ahead) : 0;
        if (low >> 10 == 0x37) {
            character = 0x10000 + ((character & 0x3FF) << 10 | (low & 0x3FF));
            bytes = ahead;
        } else if (character >> 11 == 0x1B) {
            character = PLC_REPLACEMENT_CHARACTER;
        }
        text_add_character(&text, character > 0 ? character : ' ');
    }
    return text_take(&text);
}

static struct java_object *add_object(struct reader *reader, const struct java_class *class)
{
    struct java_stream *stream = reader->stream;
    struct java_object *object = allocate(1, sizeof *object);
    *object = (struct java_object){stream, stream->object_count, .class = class};
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    APPEND(stream->objects, stream->object_count, object);
    if (stream->object_count > OBJECTS_MAX)
        reader->excess = "holds over 500,000 objects";
    return object;
}

static struct java_object *read_reference(struct reader *reader)
{
    const uint64_t index = read_unsigned(reader, 4) - FIRST_HANDLE;
    reader->is_damaged |= index >= reader->stream->object_count;
    return is_valid(reader) ? reader->stream->objects[index] : NULL;
}

static struct java_object *read_string(struct reader *reader, unsigned tag)
{
    if (tag == TAG_REFERENCE)
        return read_reference(reader);
    reader->is_damaged |= tag != TAG_STRING && tag != TAG_LONG_STRING;
    struct java_object *string = add_object(reader, NULL);
    string->text = read_text(reader, tag == TAG_STRING ? 2 : 8);
    return string;
}

/* One class, up to its base. */
static struct java_class *read_description(struct reader *reader)
{
    struct java_object *holder = add_object(reader, NULL);
    struct java_class *class = holder->described = allocate(1, sizeof *class);
    holder->text = read_text(reader, 2);
    const char *dot = strrchr(holder->text, '.');
    class->name = dot ? dot + 1 : holder->text;
    class->item_type = (char)(holder->text[0] == '[' ? holder->text[1] : 0);
    read_unsigned(reader, 8); /* its version */
    const unsigned flags = plc_read8(&reader->rest);
    class->has_extras = flags & HAS_WRITE_METHOD;
    for (uint64_t left = read_unsigned(reader, 2); left > 0 && is_valid(reader); left--) {
        const char type = (char)plc_read8(&reader->rest);
        APPEND(class->fields, class->field_count, (struct java_field){type, read_text(reader, 2)});
        if (type == 'L' || type == '[')
            read_string(reader, plc_read8(&reader->rest));
    }
    reader->is_damaged |= flags & IS_EXTERNALIZABLE || plc_read8(&reader->rest) != TAG_END;
    return class;
}

/* A class and its bases. NULL if the stream is not sound. */
static const struct java_class *read_class(struct reader *reader, unsigned tag)
{
    struct java_class *described[BASES_MAX];
    unsigned count = 0;
    for (; tag == TAG_DESCRIPTION && count < BASES_MAX && is_valid(reader);
         tag = plc_read8(&reader->rest))
        described[count++] = read_description(reader);

    const struct java_object *known = tag == TAG_REFERENCE ? read_reference(reader) : NULL;
    const struct java_class *class = known ? known->described : NULL;
    /* One that is not complete would be its own base. */
    reader->is_damaged |= class ? !class->is_complete : tag != TAG_NULL || count == 0;
    while (count-- > 0 && is_valid(reader)) {
        struct java_class *derived = described[count];
        derived->base = class;
        derived->depth = class ? class->depth + 1 : 0;
        derived->inherited_count = class ? class->inherited_count + class->field_count : 0;
        derived->is_complete = true;
        reader->is_damaged |= derived->depth >= BASES_MAX ||
                              derived->inherited_count + derived->field_count > FIELDS_MAX;
        class = derived;
    }
    return is_valid(reader) ? class : NULL;
}

/* Its values follow, once the caller returns to the loop. */
static void open_object(struct reader *reader, struct java_object *object, uint64_t value_count)
{
    if (reader->frame_count == NESTING_MAX)
        reader->excess = "nests its objects over 20,000 deep";
    reader->rest.failed |= value_count > reader->values_left;
    if (!is_valid(reader))
        return;
    reader->values_left -= (size_t)value_count;
    object->value_count = (size_t)value_count;
    object->values = value_count > 0 ? allocate(object->value_count, sizeof *object->values) : NULL;
    reader->frames[reader->frame_count++] = (struct frame){.object = object};
}

static const struct java_object *read_object(struct reader *reader, unsigned tag)
{
    if (tag == TAG_NULL)
        return NULL;
    if (tag != TAG_OBJECT && tag != TAG_ARRAY && tag != TAG_CLASS && tag != TAG_ENUM)
        return read_string(reader, tag);
    const struct java_class *class = read_class(reader, plc_read8(&reader->rest));
    if (!class)
        return NULL;
    struct java_object *object = add_object(reader, class);
    if (tag == TAG_ENUM) {
        read_string(reader, plc_read8(&reader->rest));
    } else if (tag != TAG_CLASS) {
        reader->is_damaged |= (tag == TAG_ARRAY) != (class->item_type != 0);
        open_object(reader, object,
                    tag == TAG_ARRAY ? read_unsigned(reader, 4)
                                     : class->inherited_count + class->field_count);
    }
    return object;
}

static struct java_value read_value(struct reader *reader, char type)
{
    switch (type) {
    case 'Z':
    case 'B':
        return (struct java_value){'J', .integer = read_signed(reader, 1)};
    case 'C':
        return (struct java_value){'J', .integer = (int64_t)read_unsigned(reader, 2)};
    case 'S':
        return (struct java_value){'J', .integer = read_signed(reader, 2)};
    case 'I':
    case 'J':
        return (struct java_value){'J', .integer = read_signed(reader, type == 'I' ? 4 : 8)};
    case 'F':
        return (struct java_value){'D', .real = plc_real_of(read_signed(reader, 4), 2)};
    case 'D':
        return (struct java_value){'D', .real = plc_real_of(read_signed(reader, 8), 4)};
    default:
        reader->is_damaged |= type != 'L' && type != '[';
        return (struct java_value){'L', .object = read_object(reader, plc_read8(&reader->rest))};
    }
}

/* False at their end. Of plain bytes, collections write only their sizes, which can be counted. */
static bool read_extra(struct reader *reader, struct java_object *object)
{
    const unsigned tag = plc_read8(&reader->rest);
    if (tag == TAG_BLOCK_DATA || tag == TAG_LONG_BLOCK_DATA) {
        read_bytes(reader, tag == TAG_BLOCK_DATA ? 1 : 4);
    } else if (tag != TAG_END) {
        const struct java_value extra = {'L', .object = read_object(reader, tag)};
        APPEND(object->extras, object->extra_count, extra);
    }
    return tag != TAG_END;
}

static void read_on(struct reader *reader)
{
    struct frame *frame = &reader->frames[reader->frame_count - 1];
    struct java_object *object = frame->object;
    const struct java_class *class = object->class;
    if (class->item_type) {
        if (frame->next < object->value_count)
            object->values[frame->next++] = read_value(reader, class->item_type);
        else
            reader->frame_count--;
        return;
    }
    while (class->depth > frame->depth)
        class = class->base;
    if (frame->next < class->inherited_count + class->field_count) {
        const char type = class->fields[frame->next - class->inherited_count].type;
        object->values[frame->next++] = read_value(reader, type);
    } else if (!class->has_extras || !read_extra(reader, object)) {
        reader->frame_count -= frame->depth++ == object->class->depth ? 1 : 0;
    }
}

bool is_java_stream(const struct text *bytes)
{
    return bytes->size >= JAVA_MAGIC_SIZE && memcmp(bytes->data, JAVA_MAGIC, JAVA_MAGIC_SIZE) == 0;
}

struct java_stream *java_read(const struct text *bytes, struct error *error)
{
    struct java_stream *stream = allocate(1, sizeof *stream);
    stream->top.stream = stream;
    stream->effort_left = EFFORT_MAX;
    struct reader reader = {.rest = plc_reader_of(text_bytes(bytes), bytes->size),
                            .stream = stream,
                            .frames = allocate(NESTING_MAX, sizeof *reader.frames),
                            .values_left = bytes->size};
    plc_read_span(&reader.rest, JAVA_MAGIC_SIZE);
    while (is_valid(&reader) && (reader.frame_count > 0 || reader.rest.left > 0)) {
        if (reader.frame_count > 0)
            read_on(&reader);
        else if (!read_extra(&reader, &stream->top))
            reader.is_damaged = true;
    }
    free(reader.frames);
    if (is_valid(&reader))
        return stream;

    java_free(stream);
    if (reader.excess)
        error_set(error, ERROR_INPUT,
                  "the file %s, which no project does; check that it is the right file",
                  reader.excess);
    else if (reader.rest.failed)
        error_set(error, ERROR_INPUT, "the project is cut short; copy or save it again");
    else
        error_set(error, ERROR_INPUT, "the project is damaged near byte %zu; copy or save it again",
                  bytes->size - reader.rest.left);
    return NULL;
}

void java_free(struct java_stream *stream)
{
    for (size_t i = 0; i < stream->object_count; i++) {
        struct java_object *object = stream->objects[i];
        for (unsigned field = 0; object->described && field < object->described->field_count;
             field++)
            free((char *)object->described->fields[field].name);
        free(object->described ? object->described->fields : NULL);
        free(object->described);
        free(object->text);
        free(object->values);
        free(object->extras);
        free(object);
    }
    free(stream->objects);
    free(stream->top.extras);
    free(stream);
}
