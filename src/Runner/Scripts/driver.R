# Loads a user's script and applies its functions to the samples that SimFarm sends. Exchange.cs describes the messages.
# Its names are looked up in base alone, so nothing that the script defines or removes can reach them.
local(envir = new.env(parent = baseenv()), {
  address <- strsplit(Sys.getenv("SIMFARM_EXCHANGE"), " ", fixed = TRUE)[[1]]
  Sys.unsetenv("SIMFARM_EXCHANGE")
  options(warn = 1)
  link <- do.call(socketConnection, c(
    list("127.0.0.1", as.integer(address[1]), blocking = TRUE, open = "r+b", timeout = 30 * 86400),
    if ("options" %in% names(formals(socketConnection))) list(options = "no-delay")))
  VALUES <- 0; NAMES <- 1; FAULT <- 2; NOTHING <- 3; NO_VALUE <- 4

  read_size <- function() {
    size <- readBin(link, "double", 1L)
    if (length(size) == 0L) quit("no", runLast = FALSE)
    size
  }
  read_numbers <- function() readBin(link, "double", read_size())
  read_texts <- function() {
    bytes <- readBin(link, "raw", read_size())
    texts <- readBin(bytes, "character", sum(bytes == 0))
    Encoding(texts) <- "UTF-8"
    texts
  }
  send_texts <- function(kind, texts) {
    bytes <- as.raw(unlist(lapply(as.character(texts), function(text) {
      c(charToRaw(if (Encoding(text) == "latin1") enc2utf8(text) else text), as.raw(0))
    })))
    writeBin(c(writeBin(c(kind, length(bytes)), raw()), bytes), link)
  }
  explain <- function(error) {
    call <- conditionCall(error)
    place <- if (is.call(call) && is.name(call[[1]])) as.character(call[[1]]) else ""
    ours <- c("", "estimator", "send_result", "as_table", "eval", "parse", "doTryCatch")
    paste0(if (!place %in% ours) paste0("in ", place, "(): "), paste(conditionMessage(error), collapse = " "))
  }

  load_script <- function(path, text) {
    sourced <- character()
    # SimFarm must know the files that the script reads in, to notice when they are edited.
    watched <- function(file, ...) {
      if (is.character(file)) sourced <<- c(sourced, normalizePath(file, mustWork = FALSE))
      call <- match.call()
      call[[1]] <- base::source
      call$file <- file
      eval(call, parent.frame())
    }
    attach(list(source = watched), name = "simfarm", warn.conflicts = FALSE)
    set.seed(0)
    code <- parse(text = text, srcfile = basename(path), keep.source = FALSE, encoding = "UTF-8")
    for (step in code) eval(step, globalenv())
    send_texts(NAMES, Filter(function(name) is.function(globalenv()[[name]]), ls(globalenv())))
    send_texts(NAMES, sourced)
  }

  is_numbers <- function(x) is.numeric(x) || (is.logical(x) && all(is.na(x)))

  # A column for each name, with the estimate and its limits.
  as_table <- function(result) {
    if (is.data.frame(result) && .row_names_info(result) > 0L) result <- as.matrix(result)
    if (is.matrix(result) && is_numbers(result) && ncol(result) %in% c(1L, 3L) && !is.null(rownames(result))) {
      return(t(if (ncol(result) == 1L) cbind(result, NA, NA) else result))
    }
    if (is.null(names(result)) || !(is.list(result) || is_numbers(result))) {
      stop("it returned ", class(result)[1], " of length ", length(result),
           ", and not numbers with names, such as c(", parameters[1], " = 1.5)")
    }
    for (i in seq_along(result)) {
      if (!is_numbers(result[[i]]) || !length(result[[i]]) %in% c(1L, 3L)) {
        stop("it returned ", class(result[[i]])[1], " of length ", length(result[[i]]), " for '", names(result)[i],
             "', and not a number or c(estimate, lower, upper)")
      }
    }
    vapply(result, function(one) as.double(one)[1:3], numeric(3))
  }

  sent_names <- NULL
  send_result <- function(result) {
    if (is.null(result)) return(writeBin(c(NOTHING, 0), link))
    labels <- names(result)
    if (!is.double(result) || is.object(result) || is.null(labels)) {
      if (is.null(labels) && is.atomic(result) && length(result) == 1L && is.na(result)) {
        return(writeBin(c(NO_VALUE, 0), link))
      }
      result <- as_table(result)
      labels <- colnames(result)
    }
    if (!identical(labels, sent_names)) send_texts(NAMES, sent_names <<- labels)
    writeBin(c(VALUES, length(result), as.double(result)), link)
  }

  estimator <- parameters <- template <- words <- NULL
  read_subject <- function() {
    estimator <<- globalenv()[[read_texts()]]
    parameters <<- read_texts()
    targets <- read_texts()
    setting_names <- read_texts()
    settings <- structure(as.list(read_numbers()), names = setting_names)
    template <<- list(times = NULL, rows = NULL, settings = settings, parameters = parameters, targets = targets,
                      level = read_numbers(), seed = NULL)
    words <<- sapply(read_texts(), function(column) read_texts(), simplify = FALSE)
  }

  block <- NULL
  done <- 0L
  answer_rest <- function() {
    count <- block[1L]
    sizes <- as.integer(block[1 + count + seq_len(count)])
    starts <- 1 + 2 * count + cumsum(sizes) - sizes
    offsets <- sum(sizes) * (seq_along(words) - 1)
    worded <- seq_along(words)[lengths(words) > 0L]
    while (done < count) {
      done <<- done + 1L
      rows <- words
      start <- starts[done]
      size <- sizes[done]
      for (j in seq_along(rows)) rows[[j]] <- block[seq.int(start + offsets[j] + 1, length.out = size)]
      for (j in worded) rows[[j]] <- words[[j]][rows[[j]] + 1]
      sample <- template
      sample$times <- rep.int(rows[[1L]], rows[[3L]] * (rows[[1L]] == rows[[2L]]))
      attr(rows, "row.names") <- c(NA, -size)
      oldClass(rows) <- "data.frame"
      sample$rows <- rows
      set.seed(sample$seed <- as.integer(block[1L + done]))
      result <- estimator(sample)
      send_result(result)
    }
  }

  # Goes on until the function fails, since setting up a handler for each sample would be slow.
  answer <- function() repeat {
    if (length(block) > 0L) answer_rest()
    block <<- read_numbers()
    done <<- 0L
    if (length(block) == 0L) read_subject()
  }

  tryCatch({
    writeBin(charToRaw(address[2]), link)
    script <- read_texts()
    report <- function(error) send_texts(FAULT, explain(error))
    tryCatch(load_script(script[1], script[2]), error = report)
    repeat tryCatch(answer(), error = report)
  }, interrupt = function(signal) quit("no", status = 130, runLast = FALSE))
})
