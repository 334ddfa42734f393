package dev.sluice.cli.server;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.hash.HashCode;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.Striped;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks the login that every request carries. The check of a password is slow by design, so its
 * outcome is remembered, right or wrong, under a quick hash. A login that has been seen waits for
 * nothing. New ones get one core, and take it in turns by name, so that guessing at one user's
 * password does not hold up another's.
 */
final class Logins {
  /**
   * The requests that may wait for a slow check. The server has threads and sockets just for them.
   */
  static final int MAX_WAITING = 512;

  private static final int MAX_WRONG_LOGINS = 10_000;
  private static final int KEY_BYTES = 32;

  enum Outcome {
    RIGHT,
    WRONG,
    /** Not checked, since too many wait already. */
    TOO_MANY
  }

  /** Held during a slow check. */
  final ReentrantLock core = new ReentrantLock(true);

  final Semaphore places = new Semaphore(MAX_WAITING);

  private final BiPredicate<String, String> slowCheck;
  private final HashFunction quickHash;
  private final Striped<Lock> turns = Striped.lazyWeakLock(Integer.MAX_VALUE >> 1);

  /** Apart from the wrong ones, which must not crowd them out. */
  private final Map<String, HashCode> right = new ConcurrentHashMap<>();

  private final Cache<HashCode, Boolean> wrong =
      CacheBuilder.newBuilder().maximumSize(MAX_WRONG_LOGINS).build();

  /** Takes the check of a name and a password. */
  Logins(BiPredicate<String, String> slowCheck) {
    byte[] key = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(key);
    this.slowCheck = slowCheck;
    this.quickHash = Hashing.hmacSha256(key);
  }

  Outcome check(String name, String password) {
    HashCode login = quickHash.hashUnencodedChars(name + ":" + password);
    Outcome known = recall(name, login);
    if (known != null) {
      return known;
    }
    if (!places.tryAcquire()) {
      return Outcome.TOO_MANY;
    }
    Lock turn = turns.get(name);
    turn.lock();
    try {
      known = recall(name, login);
      return known != null ? known : checkSlowly(name, password, login);
    } finally {
      turn.unlock();
      places.release();
    }
  }

  private @Nullable Outcome recall(String name, HashCode login) {
    if (login.equals(right.get(name))) {
      return Outcome.RIGHT;
    }
    return wrong.getIfPresent(login) == null ? null : Outcome.WRONG;
  }

  private Outcome checkSlowly(String name, String password, HashCode login) {
    core.lock();
    try {
      if (slowCheck.test(name, password)) {
        right.put(name, login);
        return Outcome.RIGHT;
      }
      wrong.put(login, true);
      return Outcome.WRONG;
    } finally {
      core.unlock();
    }
  }
}
