# Reads trx files, lists the tests that were skipped or failed, and prints "N passed, N failed, N skipped".
# Exits 1 unless all was well. Variables: failed_steps (checks before the tests), tests_status (of dotnet test).

function attribute(name) {
  match($0, " " name "=\"[^\"]*\"")
  return text(substr($0, RSTART + length(name) + 3, RLENGTH - length(name) - 4))
}

function text(xml) {
  gsub(/&quot;/, "\"", xml)
  gsub(/&lt;/, "<", xml)
  gsub(/&gt;/, ">", xml)
  gsub(/&amp;/, "\\&", xml)
  return xml
}

/<UnitTestResult / {
  outcome = attribute("outcome")
  awaits_reason = outcome == "NotExecuted"
  if (outcome == "Passed") {
    passed++
  } else if (awaits_reason) {
    skipped_name[++skipped] = attribute("testName")
    reason[skipped] = "no reason given"
  } else {
    failed_name[++failed] = attribute("testName")
  }
}

awaits_reason && sub(/.*<Message>/, "") {
  sub(/<\/Message>.*/, "")
  reason[skipped] = text($0)
  awaits_reason = 0
}

END {
  for (i = 1; i <= skipped; i++) {
    print "skipped: " skipped_name[i] ": " reason[i]
  }
  for (i = 1; i <= failed; i++) {
    print "failed: " failed_name[i]
  }
  if (tests_status != 0 && failed == 0) {
    print "failed: the test run broke off: a test host crashed or hung"
    failed++
  }
  failed += failed_steps
  if (passed + failed + skipped == 0) {
    print "failed: no test was selected"
    failed++
  }
  printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
  exit (failed > 0)
}
