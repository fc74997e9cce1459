#include "pens/units.h"

bool unit_at(Pens *pens, unsigned address, Unit *unit)
{
    UnitList units = {0};
    Error reported_later; /* job control reports a wrong unit of site.xml when the batch starts */
    bool found = false;

    units_load(pens->site->settings, &units, &reported_later);
    for (size_t i = 0; i < units.count && !found; i++) {
        *unit = units.items[i];
        found = unit->address == address;
    }
    list_free(&units);
    return found;
}

bool pack_on(Pens *pens, unsigned address, Volume *volume, Error *error)
{
    Unit unit;

    if (unit_at(pens, address, &unit) && unit.class == UNIT_DISK && unit.volume)
        return volume_find(pens->site, unit.volume, volume, error);

    fail_input(error, NULL, "PENS needs a disk pack on unit %03X, and site.xml puts none there", address);
    return false;
}

unsigned address_of(const char *text)
{
    long address = 0;

    bytes_to_number(bytes_of(text), 16, HIGHEST_UNIT_ADDRESS, &address);
    return address;
}
