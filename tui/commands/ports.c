/* The computer's serial ports. */
#include "protocol/links/ports.h"
#include "tui/commands/handlers.h"

bool run_ports(struct call *call)
{
    struct ports ports = ports_list();
    json_t *list = put_array(call->json, "ports");
    for (size_t i = 0; i < ports.count; i++) {
        const struct port *port = &ports.items[i];
        json_t *json = append_object(list);
        say(call, "%s  %s%s%s", port->path, port->description, port->stable_path ? "  " : "",
            port->stable_path ? port->stable_path : "");
        put_string(json, "path", port->path);
        put_string(json, "description", port->description);
        put_string(json, "stable_path", port->stable_path);
    }
    if (ports.count == 0)
        confirm(
            call,
            "no serial ports found; plug an adapter in, or give a pseudo-terminal's path to -p");
    ports_free(&ports);
    return true;
}
