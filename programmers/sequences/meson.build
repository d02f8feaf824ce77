programmers_sources += files(
)
