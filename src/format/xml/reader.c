/* The root element tells the two XML formats apart. */
#include "format/xml/document.h"

void rc_read_xml(rc_reading *reading) {
    rc_xml_document document = {.reading = reading};
    rc_model model = {.reading = reading};
    if (!rc_xml_parse(&document))
        return;
    const rc_xml_element *root = document.elements.items;
    if (rc_slice_equals(root->name, "feature_model")) {
        if (reading->outline)
            reading->outline->format = "sxfm";
        rc_read_sxfm(&document, &model);
    } else if (rc_xml_is_one_of(root, (const char *[]){"featureModel", "extendedFeatureModel", NULL})) {
        rc_read_featureide(&document, &model);
    } else {
        rc_reading_error(
            reading, RECOUNT_ERROR_FORMAT, root->name,
            "<%s> is no feature model; FeatureIDE's start with <featureModel>, and those in SXFM with "
            "<feature_model>",
            rc_reading_excerpt(reading, root->name));
    }
    if (model.features.size > 0)
        rc_model_finish(&model);
    else if (reading->errors == 0)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, root->name, "the model has no root feature");
}
