simfarm_run <- function(study, out = tempfile("results-"), with = NULL, replications = NULL, seed = NULL,
                        threads = NULL, timeout = NULL, fresh = FALSE) {
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  input <- as_input(study, "study", folder, with)
  call_tool(places = input$places, c(
    "run", input$arguments, option("--out", path.expand(out)), option("--replications", replications),
    option("--seed", seed), option("--threads", threads), option("--script-timeout", timeout), if (fresh) "--fresh"))
  simfarm_results(out)
}

simfarm_results <- function(folder) {
  file <- file.path(folder, "summary.csv")
  if (!file.exists(file)) refuse("There is no finished study in '", folder, "': it has no summary.csv.")
  structure(list(summary = read_table(file), folder = normalizePath(folder)), class = "simfarm_results")
}

print.simfarm_results <- function(x, ...) {
  print(simfarm("table", x$folder))
  invisible(x)
}

simfarm_replications <- function(results, where = NULL) {
  folder <- if (is_text(results)) path.expand(results) else results$folder
  call_tool(c("replications", folder, option("--where", where)), read_table)
}

simfarm_samples <- function(study, replications = NULL, seed = NULL) {
  if (inherits(study, "simfarm_results")) {
    # The run may have replaced the file's settings.
    manifest <- readLines(file.path(study$folder, "manifest.json"))
    # As text, since a seed may have more digits than R's numbers.
    used <- function(key) gsub("[^0-9]", "", grep(sprintf('^  "%s": ', key), manifest, value = TRUE))
    if (is.null(replications)) replications <- used("replications")
    if (is.null(seed)) seed <- used("seed")
    study <- file.path(study$folder, "study.yaml")
  }
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  input <- as_input(study, "study", folder)
  file <- file.path(folder, "samples.csv")
  call_tool(places = input$places, c(
    "samples", input$arguments[1], "--out", file, option("--replications", replications), option("--seed", seed)))
  rows <- read_table(file)
  open <- c(lower = -Inf, upper = Inf, entry = -Inf, "right-truncation" = Inf)
  for (end in intersect(names(open), names(rows))) rows[[end]][is.na(rows[[end]])] <- open[[end]]
  rows
}

simfarm_describe <- function(family, theta = NULL, targets = NULL) {
  is_file <- is_text(family) && is.null(theta) && file.exists(family)
  if (!is_file && is.null(theta)) refuse("Give the parameters as `theta`, or the path of a file that has them.")
  ask_for_table("describe", if (is_file) family else list(family = family, theta = theta), "family",
                option("--targets", targets))
}

simfarm_design <- function(plan) ask_for_table("design", plan, "plan")

ask_for_table <- function(command, x, name, options = NULL) {
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  input <- as_input(x, name, folder)
  call_tool(c(command, input$arguments, options, "--format", "csv"), read_table, input$places)
}
