lutlib_sources += files(
)
