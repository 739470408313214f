#include "exporters/svg/graphviz.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>

namespace dpmn::svg {
namespace {

struct CloseScratch {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// Nameless files, unlike pipes, can neither fill up nor raise a signal when the child ends early.
using Scratch = std::unique_ptr<std::FILE, CloseScratch>;

bool dotSucceeds(std::FILE* input, std::FILE* output) {
  posix_spawn_file_actions_t actions;
  if (posix_spawn_file_actions_init(&actions) != 0) return false;
  posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  // In a process group of its own it outlives Ctrl-C, which would otherwise change the layout of a finished picture.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  std::string program = "dot";
  std::string format = "-Tplain";
  const std::array<char*, 3> arguments = {program.data(), format.data(), nullptr};
  pid_t child = 0;
  const int failure = posix_spawnp(&child, program.c_str(), &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) return false;
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return false;
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace

std::string runDot(std::string_view graph) {
  const Scratch input(std::tmpfile());
  const Scratch output(std::tmpfile());
  if (!input || !output || std::fwrite(graph.data(), 1, graph.size(), input.get()) != graph.size()) return {};
  if (std::fseek(input.get(), 0, SEEK_SET) != 0 || !dotSucceeds(input.get(), output.get())) return {};
  std::rewind(output.get());
  std::string text;
  std::array<char, BUFSIZ> chunk{};
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), output.get())) {
    text.append(chunk.data(), size);
  }
  return text;
}

}  // namespace dpmn::svg
