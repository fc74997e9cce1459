#include "server/zosmf/zosmf.h"

#include <string.h>

#include "base/help.h"
#include "server/access/authenticator.h"
#include "server/zosmf/files/files.h"
#include "server/zosmf/jobs/jobs.h"

#define DATA_SETS "/zosmf/restfiles/ds"

/* The first two versions are those of the interface that is followed: z/OSMF 2.4's. */
static bool show_info(Request *request, Error *error)
{
    const char *host = request_header(request, "Host");
    const char *colon = strrchr(host, ':');
    bool has_port = colon && !strchr(colon, ']');
    const char *port = has_port ? colon + 1 : request->exchange->secure ? "443" : "80";
    (void)error;

    return respond_json(request, MHD_HTTP_OK,
                        json_pack("{ss ss ss ss ss% ss ss s[]}", "zosmf_version", "27", "api_version", "1",
                                  "zosmf_full_version", "jobdeck " JOBDECK_VERSION, "zos_version",
                                  "jobdeck " JOBDECK_VERSION, "zosmf_hostname", host,
                                  has_port ? (size_t)(colon - host) : strlen(host), "zosmf_port", port,
                                  "zosmf_saf_realm", "SAFRealm", "plugins"));
}

const Route zosmf_routes[] = {
    {"GET", "/zosmf/info", .handle = show_info},
    {"POST", "/zosmf/services/authenticate", .handle = authenticator_log_in},
    {"DELETE", "/zosmf/services/authenticate", .handle = authenticator_log_out},

    {"PUT", JOBS_PATH, .handle = jobs_submit},
    {"GET", JOBS_PATH, .handle = jobs_list},
    {"GET", JOBS_PATH "/*/*", .handle = jobs_show},
    {"PUT", JOBS_PATH "/*/*", .handle = jobs_modify},
    {"DELETE", JOBS_PATH "/*/*", .handle = jobs_purge},
    {"GET", JOBS_PATH "/*/*/files", .handle = jobs_list_files},
    {"GET", JOBS_PATH "/*/*/files/*/records", .handle = jobs_read_file},

    {"GET", DATA_SETS, .handle = files_list},
    {"GET", DATA_SETS "/*/member", .handle = files_list_members},
    {"GET", DATA_SETS "/*", .handle = files_read},
    {"PUT", DATA_SETS "/*", .handle = files_write},
    {"POST", DATA_SETS "/*", .handle = files_create},
    {"DELETE", DATA_SETS "/*", .handle = files_delete},

    /* The same after -(VOLUME). */
    {"GET", DATA_SETS "/*/*/member", .handle = files_list_members},
    {"GET", DATA_SETS "/*/*", .handle = files_read},
    {"PUT", DATA_SETS "/*/*", .handle = files_write},
    {"DELETE", DATA_SETS "/*/*", .handle = files_delete},
    {0},
};
