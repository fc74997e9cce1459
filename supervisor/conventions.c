#include "supervisor/conventions.h"

const Conventions dos_conventions = {.edition = EDITION_DOS, .has_logical_units = true};

const Conventions os_conventions = {.edition = EDITION_OS,
                                    .describes_files = true,
                                    .names_libraries = true,
                                    .options_in_parameter = true,
                                    .has_message_files = true,
                                    .tests_return_codes = true};
