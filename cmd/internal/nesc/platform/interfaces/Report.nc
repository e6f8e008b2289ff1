/** Not in TinyOS: adds to the metric app_NAME, which is summed over all motes. */
interface Report {
  command void add(const char* name, int32_t amount);
}
