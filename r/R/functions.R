# Hands R functions to the R processes that the program starts.

# Each function gets a script of its own, so that editing one redoes no other.
script_options <- function(with, folder) {
  with <- c(list(), with)
  own <- vapply(with, is.function, NA)
  if (!all(own | vapply(with, is_text, NA))) refuse("`with` takes paths of scripts, and functions.")
  labels <- names_of(with)[own]
  if (!all(nzchar(labels) & labels == make.names(labels) & !startsWith(labels, ".")) || anyDuplicated(labels)) {
    refuse("Give each function a name of its own, as in list(by_median = f).")
  }
  with[own] <- Map(write_script, with[own], labels, folder)
  option("--with", path.expand(as.character(with)))
}

# The same function and values give the same text, which is how a run knows that it can resume.
write_script <- function(estimator, name, folder) {
  packed <- pack(estimator)
  bytes <- memCompress(serialize(packed$estimator, NULL, version = 2), "gzip")
  file <- file.path(folder, paste0(name, ".R"))
  write_utf8(c(
    "# Written by the R package simfarm. It holds this function, with the values that it refers to:",
    paste("#", deparse(packed$estimator)),
    sprintf("suppressPackageStartupMessages(library(%s))", packed$packages),
    sprintf("%s <- unserialize(memDecompress(type = 'gzip', jsonlite::base64_dec('%s')))",
            name, jsonlite::base64_enc(bytes))), file)
  file
}

# Copies a function with only those variables of its environments that it may use, and lists the attached packages that
# it uses. serialize() alone would leave out all global variables, and take all others.
pack <- function(estimator) {
  originals <- copies <- list()
  attached <- character()

  # The other process has these too, once it has loaded the packages.
  is_shared <- function(env) {
    isNamespace(env) || identical(env, baseenv()) || identical(env, emptyenv()) ||
      startsWith(environmentName(env), "package:")
  }

  copy_of <- function(env) {
    if (is_shared(env)) return(env)
    known <- Position(function(other) identical(other, env), originals)
    if (!is.na(known)) return(copies[[known]])
    parent <- if (identical(env, globalenv())) env else copy_of(parent.env(env))
    copy <- new.env(hash = FALSE, parent = parent)
    originals[[length(originals) + 1]] <<- env
    copies[[length(copies) + 1]] <<- copy
    copy
  }

  take <- function(name, env, mode = "any") {
    home <- env
    while (!identical(env, emptyenv()) && !exists(name, env, inherits = FALSE, mode = mode)) {
      env <- parent.env(env)
      # What attach() put behind the global variables joins them.
      if (!identical(home, globalenv())) home <- env
    }
    if (is_shared(env)) return(attached <<- union(attached, environmentName(env)))
    copy <- copy_of(home)
    if (exists(name, copy, inherits = FALSE)) return()
    value <- if (name == "...") list(eval(quote(list(...)), env)) else mget(name, env)
    if (identical(value[[1]], quote(expr = ))) return()

    # It is there before it is copied, for a function that calls itself.
    copy[[name]] <- NULL
    value <- carry(value[[1]])
    list2env(if (name == "...") as_dots(value) else structure(list(value), names = name), copy)
  }

  carry <- function(value) {
    if (is.environment(value) && !is_shared(value) && !identical(value, globalenv())) {
      for (name in ls(value, all.names = TRUE)) take(name, value)
      copy <- copy_of(value)
    } else if (typeof(value) == "closure" && !is_shared(environment(value))) {
      # A new function has no byte code and no source text, which come and go.
      bare <- utils::removeSource(value)
      used <- free_names(call("function", formals(bare), body(bare)))
      for (name in used$values) take(name, environment(value))
      for (name in used$functions) take(name, environment(value), "function")
      copy <- as.function(c(formals(bare), list(body(bare))), copy_of(environment(value)))
    } else if (typeof(value) == "list") {
      copy <- lapply(unclass(value), carry)
    } else {
      return(value)
    }
    attributes(copy) <- attributes(value)[names(attributes(value)) != "srcref"]
    copy
  }

  estimator <- carry(estimator)
  list(estimator = estimator, packages = sub("^package:", "", rev(intersect(search(), attached))))
}

# Only a call can make a value for `...`.
as_dots <- function(values) {
  frame <- do.call(function(...) environment(), values, quote = TRUE, envir = baseenv())
  as.list(frame, all.names = TRUE)
}

# The names that code may look up outside itself. A name is its own only after an assignment that is sure to have run.
free_names <- function(code) {
  values <- functions <- character()

  # Returns the names that are its own afterwards.
  walk <- function(code, own) {
    if (missing(code)) return(own)
    if (is.name(code)) values <<- union(values, setdiff(as.character(code), c(own, "")))
    # As in do.call("f", ...).
    if (is_text(code) && identical(make.names(code), code)) functions <<- union(functions, code)
    if (!is.call(code)) return(own)
    head <- if (is.name(code[[1]])) as.character(code[[1]]) else ""
    functions <<- union(functions, head[nzchar(head)])
    parts <- as.list(code)[if (nzchar(head)) -1 else TRUE]
    each <- function(parts, own) lapply(parts, walk, own)
    switch(head,
      "{" = for (part in parts) own <- walk(part, own),
      "<-" = , "=" = {
        own <- walk(parts[[2]], own)
        if (is.name(parts[[1]])) return(c(own, as.character(parts[[1]])))
        walk(parts[[1]], own)
        functions <<- union(functions, paste0(all.names(parts[[1]]), "<-"))
      },
      "<<-" = each(parts, setdiff(own, all.names(parts[[1]]))),
      "function" = each(c(as.list(parts[[1]]), parts[2]), c(own, names(parts[[1]]))),
      "for" = {
        walk(parts[[2]], own)
        walk(parts[[3]], c(own, as.character(parts[[1]])))
      },
      "$" = , "@" = walk(parts[[1]], own),
      "::" = , ":::" = NULL,
      each(parts, own))
    own
  }

  walk(code, character())
  list(values = values, functions = functions)
}
