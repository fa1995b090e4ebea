/* What the Java classes in a LOGO! project stand for. Only classes that real projects have shown.
 */
#ifndef CODEC_IMPORT_LOGO_CLASSES_H
#define CODEC_IMPORT_LOGO_CLASSES_H

#include "codec/import/containers/java_object.h"
#include "target_runtime/blocks/catalog.h"

enum parameter_kind {
    STORED_AS_TIMER,
    STORED_AS_NUMBER, /* or as a reference to another block's value */
    STORED_AS_REAL,
    STORED_AS_GAIN,
    STORED_AS_OFFSET,
    STORED_AS_SIGN,
    STORED_AS_SWITCH,
    STORED_AS_WORD,
};

struct stored_parameter {
    const char *key;
    enum parameter_kind kind;
    const char *fields; /* split by blanks, the newest versions' first */
    const char *label;  /* in the caption; see caption.h */
    bool is_optional;   /* older controllers lack it */
};

struct block_class {
    const char *name;
    const struct plc_block_type *type;
    /* The values that a message can show, by number. A '?' marks one that no project has shown. */
    const char *values;
    struct stored_parameter parameters[9];
};

struct terminal_class {
    const char *name;
    const char *prefix;
    bool is_driven;
};

#define TERMINAL_CLASS_COUNT 12U
extern const struct terminal_class terminal_classes[TERMINAL_CLASS_COUNT];

/* A derived class may differ in any way, so these go by the very class. NULL if it is none. */
const struct block_class *block_class_of(const struct java_object *block);
const struct terminal_class *terminal_class_of(const struct java_object *block);
/* `names` are split by blanks. */
bool is_of_class(const struct java_object *object, const char *names);

#define CONTACT_CLASSES "ContactBlock NegativContactBlock AnalogContactBlock"
#define COIL_CLASSES "CoilBlock AnalogCoilBlock"
/* The path from a contact to the block whose signal it shows. */
#define WATCHED_BLOCK "fValueSourceInConnector.fPreviousConnector.fOwner"

/* Our name for a value that a project calls `identifier`; empty if the type has none such. */
struct word value_key(const struct block_class *class, const char *identifier);
/* The same by its number in a message. */
struct word numbered_value_key(const struct block_class *class, int32_t number, bool *is_inferred);

#endif
