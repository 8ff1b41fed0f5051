# Starts the program, and turns what it says on stderr into R's conditions.

simfarm <- function(...) {
  lines <- call_tool(c(...), read = function(file) readLines(file, encoding = "UTF-8"))
  structure(lines, class = "simfarm_text")
}

print.simfarm_text <- function(x, ...) {
  writeLines(x)
  invisible(x)
}

find_tool <- function() {
  chosen <- Sys.getenv("SIMFARM")
  path <- Sys.which(if (nzchar(chosen)) path.expand(chosen) else "simfarm")
  if (nzchar(path)) return(path)
  if (nzchar(chosen)) refuse("SIMFARM names '", chosen, "', which is not a program.")
  refuse("The program simfarm is not on the PATH. Install it, or name it: ",
         "Sys.setenv(SIMFARM = \"~/.dotnet/tools/simfarm\")")
}

refuse <- function(...) stop(..., call. = FALSE)

# `read` gets the file that holds stdout. `places` are the user's words for files and lines that we wrote.
call_tool <- function(arguments, read = function(file) NULL, places = NULL) {
  output <- tempfile()
  restore <- set_variables(c(
    SIMFARM_RSCRIPT = Sys.getenv("SIMFARM_RSCRIPT", file.path(R.home("bin"), "Rscript")),
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)))
  on.exit({
    restore()
    unlink(output)
  })
  command <- paste(c(shQuote(c(find_tool(), arguments)), "2>&1", ">", shQuote(output)), collapse = " ")
  said <- follow(command, places)
  for (text in said$warnings) warning(text, call. = FALSE)
  if (said$status != 0) {
    text <- if (length(said$errors)) said$errors else paste("simfarm ended with exit code", said$status)
    stop(errorCondition(paste(sub("^error: ", "", text), collapse = "\n"),
                        status = said$status, class = "simfarm_error"))
  }
  for (text in said$errors) message(text)
  read(output)
}

# Shows notes and progress as they come. Warnings and errors wait for the end, since a handler may leave at once.
follow <- function(command, places) {
  is_unix <- .Platform$OS.type == "unix"

  # The shell of Windows takes away the first and the last quote.
  stream <- pipe(if (is_unix) paste("echo $$; exec", command) else paste0('"', command, '"'), "r")
  process <- if (is_unix) as.integer(readLines(stream, 1))

  # An interrupt may reach R alone, and close() would then wait for the whole study.
  on.exit({
    if (is_unix) tools::pskill(process, tools::SIGTERM)
    close(stream)
  })
  warnings <- errors <- character()
  while (length(line <- readLines(stream, 1, warn = FALSE, encoding = "UTF-8"))) {
    line <- rename_places(line, places)
    if (startsWith(line, "warning: ")) {
      warnings <- c(warnings, sub("^warning: ", "", line))
    } else if (length(errors) || grepl("^(internal )?error: ", line)) {
      errors <- c(errors, line)
    } else {
      message(line)
    }
  }
  on.exit()
  status <- close(stream)
  list(status = if (status > 255) status %/% 256 else status, warnings = warnings, errors = errors)
}

# `places` has a function for each file, from the line number (or NA) to a name.
rename_places <- function(line, places) {
  for (file in names(places)) {
    at <- regexpr(paste0("\\Q", file, "\\E(:[0-9]+){0,2}"), line, perl = TRUE)
    if (at > 0) {
      number <- strsplit(substring(regmatches(line, at), nchar(file) + 2), ":")[[1]][1]
      regmatches(line, at) <- places[[file]](as.integer(number))
    }
  }
  line
}

# Returns the function that undoes it.
set_variables <- function(values) {
  before <- Sys.getenv(names(values), NA, names = TRUE)
  do.call(Sys.setenv, as.list(values))
  function() {
    Sys.unsetenv(names(before))
    if (!all(is.na(before))) do.call(Sys.setenv, as.list(before[!is.na(before)]))
  }
}

option <- function(name, values) {
  if (is.numeric(values)) values <- number_text(values)
  if (length(values)) c(rbind(name, values))
}

read_table <- function(file) {
  header <- names(utils::read.csv(file, nrows = 1, check.names = FALSE, encoding = "UTF-8"))
  words <- c("family", "method", "prior", "target", "loss", "interval", "status", "warning", "failure_reasons",
             "group", "cause", "part", "divergent", "not_converged", "out_of_range")
  table <- utils::read.csv(file, na.strings = "", check.names = FALSE, encoding = "UTF-8",
                           colClasses = ifelse(header %in% words, "character", NA))

  # The apostrophe keeps a spreadsheet from taking a name for a formula.
  texts <- vapply(table, is.character, NA)
  table[texts] <- lapply(table[texts], sub, pattern = "^'([-=+@])", replacement = "\\1")
  table
}
