#include "codec/import/logo/signals.h"

#include <string.h>

static struct word element_label(const struct element *element)
{
    return element->name.text[0] ? element->name : word_of("B%u", element->number);
}

struct word element_path(const struct element *scope, const struct element *element)
{
    struct word path = element_label(element);
    for (element = element->scope; element && element != scope; element = element->scope)
        path = word_of("%s.%s", element_label(element).text, path.text);
    return element == scope ? path : (struct word){""};
}

/* Inside a use, its own names could hide the program's. */
struct word terminal_signal_text(const struct element *scope, const struct terminal *terminal)
{
    if (scope)
        return terminal->address;
    return terminal->name.text[0] ? terminal->name : terminal->label;
}

struct word inverted(struct word signal)
{
    if (is_among(signal.text, "hi lo"))
        return word_of(signal.text[0] == 'h' ? "lo" : "hi");
    return signal.text[0] == '!' ? word_of("%s", signal.text + 1) : word_of("!%s", signal.text);
}

/* Once a ladder's pin has a list, the single wire beside it may be one that was deleted. */
size_t source_count(const struct java_object *pin)
{
    const size_t count = java_list_at(pin, "fPreviousConnectors").count;
    return count > 0 || !java_object_at(pin, "fPreviousConnector") ? count : 1;
}

const struct java_object *source_at(const struct java_object *pin, size_t index)
{
    const struct java_list several = java_list_at(pin, "fPreviousConnectors");
    return several.count > 0 ? java_item(several, index)
                             : java_object_at(pin, "fPreviousConnector");
}

struct word memory_name(const struct connection *output)
{
    return word_of("last_%s", output->name.text);
}

static struct word refuse(const struct reading_place *at, const struct java_object *block,
                          const char *reason)
{
    add_remark(at->lines, LINE_UNTRANSLATED, "%s is wired to %s, %s", at->subject,
               unknown_label(block).text, reason);
    return (struct word){""};
}

static struct connection *connection_of(struct connection *connections, size_t count,
                                        const struct java_object *proxy)
{
    for (size_t i = 0; i < count; i++) {
        if (connections[i].proxy == proxy)
            return &connections[i];
    }
    return NULL;
}

/* A loop must pass through a flag. The blank outputs are flags that no LOGO! program can read. */
static struct word read_back(const struct reading_place *at, struct connection *output)
{
    struct terminal *spare = terminal_labelled(at->drawing, "X64");
    for (unsigned left = TERMINAL_NUMBER_MAX; !output->memory && left > 0; left--, spare--) {
        if (spare->block || spare->wire.count > 0)
            continue;
        output->memory = spare;
        add_line(&spare->wire, LINE_FIXED, terminal_signal_text(NULL, spare).text,
                 word_of("%s.%s", element_path(NULL, at->scope).text, output->name.text).text);
    }
    if (!output->memory)
        return refuse(at, output->proxy, "for whose last value no X is free");
    add_remark(
        at->lines, LINE_INFERENCE,
        "%s reads the user-defined block's own output %s, and gets the previous scan's value",
        at->subject, output->name.text);
    return memory_name(output);
}

/* An open input reads as 0, which would block an 'and' that the LOGO! lets pass. */
static struct word read_input(const struct reading_place *at, const struct connection *input)
{
    const struct java_object *pin = first_pin_of(input->proxy);
    if (source_count(pin) > 0 || java_flag(pin, "fNegated") || !at->needs_low_wire)
        return input->name;
    add_remark(at->lines, LINE_INFERENCE, "%s is left open, since the input %s is open",
               at->subject, input->name.text);
    return (struct word){""};
}

static struct word read_use(const struct reading_place *at, struct element *use,
                            const struct java_object *connector)
{
    const struct java_object *owner = java_object_at(connector, "fOwner");
    const struct connection *input = connection_of(use->inputs, use->input_count, owner);
    struct connection *output = connection_of(use->outputs, use->output_count, owner);
    const struct java_list connectors = java_list_at(use->block, "fOutConnectors");
    for (size_t i = 0; !input && !output && i < use->output_count; i++)
        output = java_item(connectors, i) == connector ? &use->outputs[i] : NULL;

    if (use == at->scope && (input || output))
        return input ? read_input(at, input) : read_back(at, output);
    const struct word path = element_path(at->scope, use);
    if (!path.text[0] || (!input && !output))
        return refuse(at, use->block, "but to no connection that it has there");
    return !input && use->output_count == 1
               ? path
               : word_of("%s.%s", path.text, (input ? input : output)->name.text);
}

/* Inside a use, an output is the one that the author drew in the user-defined block's own editor.
 */
static struct word read_drawn_output(const struct reading_place *at,
                                     const struct java_object *block)
{
    const struct java_object *pin = first_pin_of(block);
    struct connection *output =
        connection_of(at->scope->outputs, at->scope->output_count, java_object_at(pin, "fOwner"));
    return output ? read_back(at, output)
                  : refuse(at, block, "which is no connection of this user-defined block");
}

struct word output_signal_text(const struct reading_place *at, const struct java_object *connector)
{
    const struct java_object *block = java_object_at(connector, "fOwner");
    if (is_of_class(block, "HighBlock LeftPowerRailBlock"))
        return word_of("hi");
    if (is_of_class(block, "LowBlock")) {
        add_remark(at->lines, LINE_INFERENCE, "%s is wired to a LowBlock, which is taken as lo",
                   at->subject);
        return word_of("lo");
    }
    if (at->scope &&
        is_of_class(block, "InputBlock AnalogInputBlock OutputBlock AnalogOutputBlock"))
        return read_drawn_output(at, block);
    const struct terminal *terminal = terminal_of(at->drawing, block);
    if (terminal)
        return terminal_signal_text(at->scope, terminal);

    struct element *element = element_of(at->drawing, block);
    if (!element && is_of_class(block, "DeputyBlock")) /* of a protected use */
        element = element_of(at->drawing, java_object_at(block, "fUDFBlock"));
    if (!element)
        return refuse(at, block, "which plcterm does not know, or the program does not list");
    if (element->is_use)
        return read_use(at, element, connector);
    const struct word path = element_path(at->scope, element);
    return path.text[0] ? path : refuse(at, block, "which lies outside this user-defined block");
}
