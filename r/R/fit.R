simfarm_fit <- function(data, family = NULL, ..., with = NULL, report = NULL) {
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  if (is_text(data) && grepl("[.]ya?ml$", data, ignore.case = TRUE)) {
    if (...length()) refuse("With an analysis file, give the other settings in that file.")
    input <- as_input(data, "analysis", folder, with)
    input$arguments <- c(input$arguments, option("--family", family))
  } else {
    file <- file.path(folder, "data.csv")
    input <- as_input(list(family = family, data = data_section(data, file), ...), "analysis", folder, with)
    input$places[[file]] <- function(line) if (is.na(line) || line == 1) "data" else sprintf("data[%d]", line - 1)
  }
  arguments <- c("fit", input$arguments, "--format", "json", if (!is.null(report)) c("--report", path.expand(report)))
  as_fit(call_tool(arguments, function(file) jsonlite::read_json(file, TRUE, flatten = TRUE), input$places))
}

# The analysis file is written elsewhere, so a data file needs its whole path.
data_section <- function(data, file) {
  if (is_text(data)) data <- list(file = data)
  if (is.list(data) && !is.data.frame(data)) {
    if (is_text(data[["file"]])) data[["file"]] <- normalizePath(data[["file"]], mustWork = TRUE)
    return(data)
  }
  rows <- as_rows(data)
  write_rows(rows, file)

  # Named columns leave the program nothing to doubt, such as entry times of 1, 2, 3.
  list(file = file, columns = if (!is.data.frame(data)) structure(names(rows), names = names(rows)))
}

as_fit <- function(found) {
  tables <- lapply(found[c("estimates", "families", "groups", "tests", "diagnostics")], as.data.frame)
  estimates <- tables$estimates
  words <- c("family", "method", "prior", "target", "loss", "interval")
  numbers <- c("level", "estimate", "se", "posterior_sd", "lower", "upper")
  remarks <- c("status", "warning", "reason")
  estimates[setdiff(c(words, numbers), names(estimates))] <- NA
  estimates$lower[estimates$lower_open %in% TRUE] <- -Inf
  estimates$upper[estimates$upper_open %in% TRUE] <- Inf
  tables$estimates <- data.frame(lapply(estimates[words], as.character), lapply(estimates[numbers], as.numeric),
                                 lapply(estimates[remarks], as.character))
  structure(c(tables, found["data"]), class = "simfarm_fit")
}

print.simfarm_fit <- function(x, ...) {
  show <- function(title, table) {
    table <- Filter(function(column) !is.list(column) && !all(is.na(column)), table)
    table[] <- lapply(table, function(column) ifelse(is.na(column), "", vapply(column, format, "", digits = 6)))
    cat(title, "\n", sep = "")
    print(table, row.names = FALSE)
  }
  show("Goodness of fit", x$families[!grepl("^parameters[.]|^supremum$", names(x$families))])
  show("\nEstimates", x$estimates)
  invisible(x)
}
