/* What a model's markers mean on a mesh, for the compiler's check and the runtime alike. */
#ifndef IRK_COMMON_MARKER_H
#define IRK_COMMON_MARKER_H

#include "common/gmsh.h"

bool irk_marker_names(const IrkMarker *marker, const IrkGmshGroup *group);

/** Whether each marker names one of the groups, which are of the `kind` "cell" or "facet". If not,
 *  `error` names the first that does not, and lists the groups. Their members are not read. */
bool irk_markers_exist(const IrkMarkers *markers, const IrkGmshGroups *groups, const char *kind,
                       IrkGmshError *error);

#endif
