package classroom

import (
	"net"
	"time"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/lesson"
)

// silenceTime is how long a connection may take to answer before a newcomer of its identity is taken
// for the same student. It is less than they need to vote, and a late answer sets things right.
const silenceTime = time.Second

// identityOf returns the key that let a student in, or else their name and address.
func identityOf(conn *ssh.ServerConn) lesson.Identity {
	if conn.Permissions != nil && conn.Permissions.Extensions[keyMark] != "" {
		return lesson.Identity(conn.Permissions.Extensions[keyMark])
	}
	host, _, _ := net.SplitHostPort(conn.RemoteAddr().String())
	return lesson.Identity(host + " " + conn.User())
}

func connectionOf(conn ssh.Conn) lesson.Connection {
	return lesson.Connection(conn.RemoteAddr().String())
}

// tellApart finds out whether an earlier connection of a student's identity is a classmate's, which
// answers, or their own that has frozen. It returns when that one answers or is closed.
func tellApart(student *lesson.Student, earlier ssh.Conn) {
	answer := make(chan error, 1)
	go func() {
		_, _, err := earlier.SendRequest(keepAliveRequest, true, nil)
		answer <- err
	}()
	select {
	case err := <-answer:
		if err != nil {
			student.Replace(connectionOf(earlier))
		}
	case <-time.After(silenceTime):
		student.Replace(connectionOf(earlier))
		if <-answer == nil {
			student.Distinguish(connectionOf(earlier))
		}
	}
}
