# Writes R values as the files that the program reads.

new_folder <- function() {
  folder <- tempfile("simfarm-")
  dir.create(folder)
  normalizePath(folder)
}

is_text <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

names_of <- function(x) if (is.null(names(x))) rep("", length(x)) else names(x)

write_utf8 <- function(lines, file) writeLines(enc2utf8(lines), file, useBytes = TRUE)

# Short where that loses nothing, since people read the study file in the results.
number_text <- function(x) {
  short <- sprintf("%.15g", x)
  exact <- !is.finite(x) | x == suppressWarnings(as.numeric(short))
  ifelse(exact, short, sprintf("%.17g", x))
}

# A list or a file's path, as the `arguments` that name it and its scripts, and the `places` for messages.
as_input <- function(x, name, folder, with = NULL) {
  if (is_text(x)) return(list(arguments = c(path.expand(x), script_options(with, folder))))
  if (!is.list(x) || !length(x) || !all(nzchar(names_of(x)))) {
    refuse("The ", name, " must be the path of a file, or a list in which every element has a name.")
  }
  x <- Filter(Negate(is.null), x)
  if (is.function(x[["methods"]])) x[["methods"]] <- list(x[["methods"]])
  if (is.list(methods <- x[["methods"]])) {
    own <- vapply(methods, is.function, NA)
    with <- c(with, methods[own])
    x[["methods"]] <- lapply(seq_along(methods), function(i) {
      if (own[i]) names_of(methods)[i] else if (nzchar(names_of(methods)[i])) methods[i] else methods[[i]]
    })
  }

  # A line for each key, so that the line of a message tells the key.
  file <- file.path(folder, paste0(name, ".yaml"))
  write_utf8(paste0(names(x), ": ", unlist(Map(as_json, x, names(x)))), file)
  places <- list(function(line) if (is.na(line)) name else names(x)[line])
  list(arguments = c(file, script_options(with, folder)), places = structure(places, names = file))
}

# JSON is YAML too.
as_json <- function(x, key) {
  plain <- function(x) {
    if (is.data.frame(x)) x <- lapply(seq_len(nrow(x)), function(row) lapply(x, `[[`, row))
    if (is.matrix(x)) x <- lapply(seq_len(nrow(x)), function(row) x[row, ])
    if (is.factor(x)) x <- as.character(x)
    if (!is.list(x) && !is.atomic(x)) {
      refuse(key, ": this holds a ", class(x)[1], ". Write a formula as text, such as \"exp(-x / scale)\".")
    }
    if (is.atomic(x) && anyNA(x)) refuse(key, ": this holds an NA.")
    if (is.list(x) || length(x) != 1 || !is.null(names(x))) return(plain_items(as.list(x)))
    if (is.numeric(x) && is.finite(x)) structure(number_text(x), class = "json") else as.character(x)
  }

  # In list("shape", MTTF = "mean()"), the named item is a mapping of its own.
  plain_items <- function(items) {
    items <- lapply(Filter(Negate(is.null), items), plain)
    named <- nzchar(names_of(items))
    if (all(named)) items else lapply(seq_along(items), function(i) if (named[i]) items[i] else items[[i]])
  }
  jsonlite::toJSON(plain(x), auto_unbox = TRUE, json_verbatim = TRUE)
}

# The columns of a data file.
as_rows <- function(x) {
  if (is.data.frame(x)) return(x)
  if (!is.numeric(x) || (!inherits(x, "Surv") && NCOL(x) > 1)) {
    refuse("The data must be a numeric vector, a Surv object, a data frame, a list or the path of a file.")
  }
  values <- as.matrix(unclass(x))
  if (anyNA(values)) refuse("data[", min(row(values)[is.na(values)]), "] is NA. Remove it with na.omit().")
  if (!inherits(x, "Surv")) return(data.frame(time = values[, 1]))
  time <- values[, 1]
  status <- values[, "status"]
  switch(attr(x, "type"),
    right = data.frame(time, status),
    left = data.frame(lower = ifelse(status == 1, time, NA), upper = time),
    # 0 is right-censored, 1 exact, 2 left-censored and 3 between the two times.
    interval = data.frame(lower = ifelse(status == 2, NA, time),
                          upper = ifelse(status == 0, NA, ifelse(status == 3, values[, 2], time))),
    counting = data.frame(entry = time, time = values[, 2], status),
    mright = data.frame(time, cause = c("censored", attr(x, "states"))[status + 1]),
    refuse("A Surv object of type '", attr(x, "type"), "' cannot be fitted."))
}

write_rows <- function(rows, file) {
  quoted <- function(text) paste0('"', gsub('"', '""', text), '"')
  cells <- lapply(rows, function(column) {
    ifelse(is.na(column), "NA", if (is.numeric(column)) number_text(column) else quoted(column))
  })
  write_utf8(c(paste(quoted(names(rows)), collapse = ","), do.call(paste, c(unname(cells), sep = ","))), file)
}
