/* site.xml: a flat list of elements with attributes, laid over the default site. An element replaces the
 * default that has the same name and the same key, which is the first attribute in settings.c's table. */
#pragma once

#include "base/error.h"

typedef struct Settings Settings;
typedef struct Setting Setting;

/* `path` may be NULL, for the defaults alone. */
Settings *settings_load(const char *path, Error *error);
void settings_free(Settings *settings);

enum { MOST_ATTRIBUTES = 16 };

typedef struct {
    const char *name;
    const char *attributes[MOST_ATTRIBUTES];
    int required; /* how many of the first attributes */
    bool closed;  /* only the keys that the default site has */
    bool repeats; /* one with the same key adds to it, and does not replace it */
} SettingElement;

/* Reads another file of the same flat kind, which has no defaults. Its elements end with {0}. */
Settings *settings_read(const char *path, const char *outer, const SettingElement *elements, Error *error);
/* Lays a copy of another file's element over these settings. */
bool settings_adopt(Settings *settings, const Setting *other, Error *error);
/* The same for an "option" or a "limit". */
bool settings_set(Settings *settings, const char *element, const char *name, const char *value, Error *error);

/* The next element of this name; start with NULL. */
const Setting *settings_next(const Settings *settings, const char *element, const Setting *previous);
/* The element with this key, or NULL. */
const Setting *settings_find(const Settings *settings, const char *element, const char *key);
/* The value of <option name=...>; NULL if the default site has no such option either. */
const char *settings_option(const Settings *settings, const char *name);
/* The value of <limit name=...>, which the default site must have. */
long settings_limit(const Settings *settings, const char *name);

/* NULL if the attribute is left out. */
const char *setting_text(const Setting *setting, const char *attribute);
/* An input error at the element's line. */
bool fail_setting(Error *error, const Setting *setting, const char *format, ...) PRINTF_LIKE(3, 4);
/* Gives that place to an error that is already filled in. Returns false. */
bool error_at_setting(Error *error, const Setting *setting);
